package io.admatch.pipeline.internal.live;

import io.admatch.core.BeaconSettings;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.RegistryAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.source.ImpressionFormat;
import io.admatch.pipeline.internal.source.RosterTopic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where Kafka is, and the names and formats of the topics. */
public final class KafkaOptions {

  private static final Duration REGISTRY_PATIENCE = Duration.ofSeconds(15);

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers. Required, unless --kafka-properties names them.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-properties",
      paramLabel = "FILE",
      description =
          "Properties for every Kafka client (SASL, TLS, tuning) and for the schema registry."
              + " Put secrets in this file, and never in a flag.")
  private @Nullable Path propertiesFile;

  @Option(
      names = "--impressions-topic",
      paramLabel = "T",
      description = "The topic of impressions and beacons. Default: impressions.")
  private String impressions = Topics.DEFAULT.impressions();

  @Option(
      names = "--advertisers-topic",
      paramLabel = "T",
      description = "The topic of the roster of orders. Default: advertisers.")
  private String advertisers = Topics.DEFAULT.advertisers();

  @Option(
      names = "--decisions-topic",
      paramLabel = "T",
      description = "The topic of decisions. Default: decisions.")
  private String decisions = Topics.DEFAULT.decisions();

  @Option(
      names = "--metrics-topic",
      paramLabel = "T",
      description = "The topic of metrics and bills. Default: metrics.")
  private String metrics = Topics.DEFAULT.metrics();

  @Option(
      names = "--rejected-topic",
      paramLabel = "T",
      description = "The topic of unusable records. Default: rejected.")
  private String rejected = Topics.DEFAULT.rejected();

  @Option(
      names = "--impressions-format",
      paramLabel = "FORMAT",
      description =
          "The format of the impressions topic: avro, confluent, json or openrtb. Default: avro.")
  private TopicFormat.Kind impressionsFormat = TopicFormat.Kind.AVRO;

  @Option(
      names = "--advertisers-format",
      paramLabel = "FORMAT",
      description = "The format of the advertisers topic: avro, confluent or json. Default: avro.")
  private TopicFormat.Kind advertisersFormat = TopicFormat.Kind.AVRO;

  @Option(
      names = "--output-format",
      paramLabel = "FORMAT",
      description =
          "The format of the three output topics: avro, avro2, confluent or json. Default: avro.")
  private TopicFormat.Kind outputFormat = TopicFormat.Kind.AVRO;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description =
          "The schema registry, for the confluent format. Put commas between the URLs of several nodes.")
  private @Nullable String registry;

  @Option(
      names = "--impressions-schema",
      paramLabel = "FILE",
      description = "The writer schema of plain Avro impressions, if it is not admatch's own.")
  private @Nullable Path impressionsSchema;

  private @Nullable Map<String, String> properties;

  private Map<String, String> properties() {
    if (properties == null) {
      properties = propertiesFile == null ? Map.of() : Parsers.properties(propertiesFile);
    }
    return properties;
  }

  /** Adds client properties to those of {@code --kafka-properties}, which win. */
  public void addProperties(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(more);
    all.putAll(properties());
    properties = all;
  }

  public boolean namesBrokers() {
    return servers != null || properties().containsKey("bootstrap.servers");
  }

  public KafkaAccess access() {
    String address = servers != null ? servers : properties().get("bootstrap.servers");
    if (address == null) {
      throw new UnusableInputException("--bootstrap-servers is required");
    }
    Map<String, String> forKafka = new HashMap<>(properties());
    forKafka.keySet().removeIf(RegistryAccess::owns);
    return new KafkaAccess(address, forKafka);
  }

  public Topics topics() {
    Topics topics = new Topics(impressions, advertisers, decisions, metrics, rejected);
    List<String> names = topics.all();
    for (String name : names) {
      if (!name.matches("[\\w.-]{1,249}")) {
        throw new UnusableInputException(Texts.quote(name) + " is not a valid topic name");
      }
      if (Collections.frequency(names, name) > 1) {
        throw new UnusableInputException("topic " + name + " is named for two purposes");
      }
    }
    return topics;
  }

  public ImpressionFormat impressionFormat(InputOptions input, boolean keepsLocations) {
    return new ImpressionFormat(
        format(impressionsFormat),
        input.mapping().withLocations(keepsLocations),
        writerSchema(),
        input.metricType());
  }

  public boolean hasOpenRtbImpressions() {
    return impressionsFormat == TopicFormat.Kind.OPENRTB;
  }

  public RosterTopic rosterTopic(InputOptions input) {
    return new RosterTopic(
        access(),
        advertisers,
        writable(advertisersFormat, "--advertisers-format"),
        input.rosterTopicMapping());
  }

  /** Throws if the metrics could not say what is billed. */
  public void requireOutputFor(@Nullable BeaconSettings beaconSettings) {
    if (beaconSettings != null
        && beaconSettings.countsClicks()
        && outputFormat == TopicFormat.Kind.AVRO) {
      throw new UnusableInputException(
          "--clicks counted needs --output-format avro2, json or confluent, because metrics in plain avro have no field for what is billed");
    }
  }

  public TopicFormat outputFormat() {
    return writable(outputFormat, "--output-format");
  }

  private TopicFormat writable(TopicFormat.Kind kind, String option) {
    if (kind == TopicFormat.Kind.OPENRTB) {
      throw new UnusableInputException(option + " must be avro, avro2, confluent or json");
    }
    return format(kind);
  }

  private TopicFormat format(TopicFormat.Kind kind) {
    if (kind != TopicFormat.Kind.CONFLUENT) {
      return new TopicFormat(kind, null);
    }
    String url = registry != null ? registry : properties().get("schema.registry.url");
    if (url == null) {
      throw new UnusableInputException("the confluent format needs --schema-registry");
    }
    return new TopicFormat(kind, RegistryAccess.of(url, properties(), REGISTRY_PATIENCE));
  }

  private @Nullable String writerSchema() {
    if (impressionsSchema == null) {
      return null;
    }
    if (!impressionsFormat.isPlainAvro()) {
      throw new UnusableInputException("--impressions-schema needs --impressions-format avro");
    }
    try {
      return new Schema.Parser().parse(Files.readString(impressionsSchema)).toString();
    } catch (IOException e) {
      throw UnusableInputException.about(impressionsSchema, e);
    } catch (RuntimeException e) {
      throw new UnusableInputException(
          impressionsSchema + ": not an Avro schema: " + Texts.firstLine(e));
    }
  }
}
