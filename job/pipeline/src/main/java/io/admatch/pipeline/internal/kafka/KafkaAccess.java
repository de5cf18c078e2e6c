package io.admatch.pipeline.internal.kafka;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** How to reach Kafka: the servers and the user's client properties, which may hold secrets. */
public final class KafkaAccess implements Serializable {
  private static final long serialVersionUID = 1;

  private final String servers;
  private final HashMap<String, String> clientProperties;

  public KafkaAccess(String servers, Map<String, String> clientProperties) {
    this.servers = servers;
    this.clientProperties = new HashMap<>(clientProperties);
  }

  public String servers() {
    return servers;
  }

  /** One of the user's client properties that must be a whole number, or null if it is not set. */
  public @Nullable Integer number(String name) {
    String given = clientProperties.get(name);
    if (given == null) {
      return null;
    }
    if (!given.strip().matches("\\d{1,10}") || Long.parseLong(given.strip()) > Integer.MAX_VALUE) {
      throw new UnusableInputException(
          "%s must be a number from 0 to %d".formatted(name, Integer.MAX_VALUE));
    }
    return Integer.parseInt(given.strip());
  }

  /** Whether the job commits its offsets to its consumer group, by the connector's property. */
  public boolean commitsOffsets() {
    return !"false"
        .equalsIgnoreCase(
            clientProperties.getOrDefault("commit.offsets.on.checkpoint", "").strip());
  }

  /** Merges properties. The user's override the defaults, and the required ones override both. */
  private Properties layered(Map<String, String> defaults, Map<String, String> required) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(clientProperties);
    properties.putAll(required);
    properties.put("bootstrap.servers", servers);
    return properties;
  }

  /** The properties of a consumer, which belongs to no group unless the caller adds one. */
  public Properties consumerProperties() {
    Properties properties =
        layered(
            Map.of("max.poll.records", "2000", "metadata.max.age.ms", "30000"),
            Map.of(
                "isolation.level", "read_committed",
                "enable.auto.commit", "false",
                "auto.offset.reset", "earliest",
                "allow.auto.create.topics", "false",
                "key.deserializer", ByteArrayDeserializer.class.getName(),
                "value.deserializer", ByteArrayDeserializer.class.getName()));
    properties.remove("group.id");
    return properties;
  }

  /** The properties of a producer that sends each record at once. */
  public Properties producerProperties() {
    return producerProperties(Duration.ZERO, false);
  }

  /**
   * The properties of a producer that gathers records into batches.
   *
   * @param linger how long a record may wait for others to share its batch
   */
  public Properties producerProperties(Duration linger, boolean compressed) {
    Properties properties =
        layered(
            Map.of(
                "batch.size", "262144",
                "linger.ms", String.valueOf(linger.toMillis()),
                "compression.type", compressed ? "lz4" : "none",
                "send.buffer.bytes", "-1",
                // A new transactional producer always sleeps this long, and holds its task up.
                "retry.backoff.ms", "10"),
            Map.of(
                "enable.idempotence",
                "true",
                "acks",
                "all",
                "key.serializer",
                ByteArraySerializer.class.getName(),
                "value.serializer",
                ByteArraySerializer.class.getName()));
    properties.remove("transactional.id");
    return properties;
  }

  /** The most bytes that a producer sends in one request. */
  public int largestRequest() {
    return requireNonNullElse(number("max.request.size"), 1 << 20);
  }

  public KafkaConsumer<byte[], byte[]> consumer() {
    return new KafkaConsumer<>(consumerProperties());
  }

  public Admin admin() {
    return Admin.create(layered(Map.of(), Map.of()));
  }

  /** Creates an admin client whose calls give up after the timeout. */
  Admin admin(Duration timeout) {
    String millis = String.valueOf(timeout.toMillis());
    return Admin.create(
        layered(Map.of(), Map.of("default.api.timeout.ms", millis, "request.timeout.ms", millis)));
  }
}
