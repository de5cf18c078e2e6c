package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.AvroRows;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.schema.Decision;
import io.admatch.testing.Example;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example in each format, in bytes that admatch did not write, through a real broker. */
@Tag("extended")
class TopicFormatsIT {
  @TempDir Path folder;
  private Deployment deployment;

  @BeforeEach
  void deploy() throws Exception {
    deployment = Deployment.onSharedBroker();
  }

  private void send(Function<Input.Impression, byte[]> encoder) {
    deployment.send(
        Example.impressions().stream()
            .map(
                a ->
                    new ProducerRecord<>(
                        deployment.topics.impressions(),
                        0,
                        a.timestamp(),
                        (byte[]) null,
                        encoder.apply(a)))
            .toList());
  }

  private void run(Object... flags) throws IOException {
    Path roster = Example.copy("advertisers.csv", folder);
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            "--until-end",
            "--advertisers",
            roster,
            Ran.flatten(flags))
        .succeeded();
  }

  private static List<String> userFields() {
    return Wire.USER_FIELDS.entrySet().stream().map(field -> "--field=" + field).toList();
  }

  private static List<String> rowsOfJson(String lines) throws IOException {
    List<String> rows = new ArrayList<>();
    for (String line : lines.lines().toList()) {
      JsonNode decision = new ObjectMapper().readTree(line);
      rows.add(
          Stream.of("type", "impressionId", "advertiser")
              .map(f -> decision.get(f).asText(""))
              .collect(joining(",")));
    }
    return rows;
  }

  @Test
  void plainAvroInTheUsersSchema() throws IOException {
    send(Wire::userAvro);
    run(
        userFields(),
        "--impressions-schema",
        Files.writeString(folder.resolve("s.avsc"), Wire.USER_SCHEMA));
    assertThat(deployment.decisions()).map(Example::row).isEqualTo(Example.expectedDecisions());
  }

  @Test
  void openRtb() throws IOException {
    send(Wire::bidRequest);
    run("--impressions-format=openrtb");
    assertThat(deployment.decisions())
        .map(decision -> Example.row(decision).replace(":1,", ","))
        .isEqualTo(Example.expectedDecisions());
  }

  @Test
  void confluentInAndOut() throws IOException {
    try (FakeRegistry registry = new FakeRegistry()) {
      int id = registry.add(Wire.USER_SCHEMA);
      send(impression -> Wire.confluent(id, Wire.userAvro(impression)));
      Path secret =
          Files.writeString(
              folder.resolve("k.properties"), "basic.auth.user.info=" + FakeRegistry.USER_INFO);
      List<String> flags =
          Ran.flatten(
              "--output-format=confluent",
              "--schema-registry",
              registry.url(),
              "--kafka-properties",
              secret);
      run(flags, "--impressions-format=confluent", userFields());

      Function<byte[], Decision> avro = AvroEvents.decoder(Decision.class);
      assertThat(
              deployment.committed(
                  deployment.topics.decisions(),
                  bytes -> avro.apply(Arrays.copyOfRange(bytes, 5, bytes.length))))
          .map(Example::row)
          .isEqualTo(Example.expectedDecisions());
      Ran recorded =
          Ran.admatch(
              "record",
              deployment.topicFlags(),
              flags,
              "--topic",
              deployment.topics.decisions(),
              "--out=-");
      assertThat(rowsOfJson(recorded.succeeded().out())).isEqualTo(Example.expectedDecisions());
    }
  }

  @Test
  void recordReadsTheTopicThatTheSettingsFileNamesForADefaultName() throws IOException {
    send(Wire::avro);
    Path settings =
        Files.write(
            folder.resolve("job.properties"),
            deployment.topicFlags().stream().map(flag -> flag.substring("--".length())).toList());

    Ran recorded = Ran.admatch("record", "--config", settings, "--topic=impressions", "--out=-");

    assertThat(recorded.succeeded().out().lines()).hasSameSizeAs(Example.impressions());
    assertThat(recorded.err()).contains(deployment.topics.impressions());
  }

  @Test
  @Tag("slow")
  void rulesAndPropertiesOfARegistryThatHaveNoEffectGetAWarning() throws Exception {
    try (FakeRegistry registry = new FakeRegistry()) {
      Map<String, Object> ruleSet =
          Map.of(
              "domainRules",
              List.of(
                  Map.of("name", "hide-ip", "type", "ENCRYPT", "mode", "WRITEREAD"),
                  Map.of("name", "producers-check", "type", "CEL", "mode", "WRITE"),
                  Map.of("name", "retired", "type", "CEL", "mode", "READ", "disabled", true)),
              "migrationRules",
              List.of(Map.of("name", "rename", "type", "JSONATA", "mode", "UPGRADE")));
      registry.resources.put(
          "/schemas/ids/7", Map.of("schema", Wire.USER_SCHEMA, "ruleSet", ruleSet));
      send(impression -> Wire.confluent(7, Wire.userAvro(impression)));
      Path properties =
          Files.write(
              folder.resolve("kafka.properties"),
              List.of("bearer.auth.token=" + FakeRegistry.TOKEN, "use.latest.version=true"));
      List<String> flags =
          Ran.flatten(
              deployment.topicFlags(),
              List.of("--impressions-format=confluent", "--schema-registry", registry.url()),
              List.of("--kafka-properties", properties));

      // In processes of their own, since these warnings go through the log.
      Ran read =
          Child.admatch(
                  folder,
                  "record",
                  flags,
                  userFields(),
                  "--topic",
                  deployment.topics.impressions(),
                  "--out=read.jsonl")
              .finish();
      Ran written = Child.admatch(folder, "feed", flags, "--impressions=read.jsonl").finish();

      assertThat(read.succeeded().err())
          .contains("hide-ip (ENCRYPT)", "rename (JSONATA)")
          .doesNotContain("producers-check", "retired");
      assertThat(written.succeeded().out()).contains("12 impressions");
      assertThat(written.err()).contains("use.latest.version");
    }
  }

  /** Slow because the job retries, and restarts, before it gives up. */
  @Test
  @Tag("slow")
  void aRegistryThatIsDownFailsTheJobAndRejectsNothing() throws IOException {
    send(impression -> Wire.confluent(1, Wire.avro(impression)));
    try (FakeRegistry registry = new FakeRegistry()) {
      registry.failures.set(Integer.MAX_VALUE);
      Ran ran =
          Ran.admatch(
              "run",
              deployment.jobFlags(folder),
              "--impressions-format=confluent",
              "--schema-registry",
              registry.url());
      assertThat(ran.status()).isEqualTo(1);
      assertThat(ran.err())
          .contains("is restarting: the schema registry at " + registry.url())
          .contains("admatch: the schema registry at " + registry.url() + " is not available");
    }
    assertThat(deployment.rejections()).isEmpty();
  }

  @Test
  void jsonIn() throws IOException {
    send(Wire::json);
    run("--impressions-format=json");
    assertThat(deployment.decisions()).map(Example::row).isEqualTo(Example.expectedDecisions());
  }

  @Test
  void kcatWritesAndReadsTheJsonTopics() throws Exception {
    List<Object> kcat = List.of(Build.tool("kcat"), "-b", deployment.kafka.servers(), "-t");
    String roster =
        """
        sports/acme={"segment": "sports", "advertiser": "acme", "valuePerClick": 2}
        sports/bolt={"segment": "sports", "advertiser": "bolt", "valuePerClick": 1, "capacity": 2}
        sports/cora={"segment": "sports", "advertiser": "cora", "valuePerClick": 1}
        sports/gone={"segment": "sports", "advertiser": "gone", "valuePerClick": 9}
        sports/gone=
        """;
    String impressions =
        Example.impressions().stream()
            .map(a -> new String(Wire.json(a), UTF_8) + "\n")
            .collect(joining());
    Child.of(folder, kcat, deployment.topics.advertisers(), "-P", "-Z", "-K=")
        .input(roster.getBytes(UTF_8))
        .finish()
        .succeeded();
    Child.of(folder, kcat, deployment.topics.impressions(), "-P", "-k", "sports")
        .input(impressions.getBytes(UTF_8))
        .finish()
        .succeeded();
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            "--until-end",
            "--impressions-format=json",
            "--advertisers-format=json",
            "--output-format=json")
        .succeeded();

    Ran read = Child.of(folder, kcat, deployment.topics.decisions(), "-C", "-e", "-q").finish();
    assertThat(rowsOfJson(read.succeeded().out())).isEqualTo(Example.expectedDecisions());
  }

  @Test
  void aTopicMayMixBothGenerationsAndPaddedSegmentsAndOutputStaysInTheFirst() throws IOException {
    deployment.publish(
        Map.of(
            "sports",
            List.of(new Advertiser("acme", 1, 9)),
            "news ",
            List.of(new Advertiser("bolt", 1, 9))));
    deployment.feed(
        List.of(
            new Input.Impression("old", " sports", GeneratedTraffic.START, 1),
            new Input.Impression("as written", "news ", GeneratedTraffic.START, 1),
            new Input.Impression(
                "sports",
                new Offer("sold", GeneratedTraffic.START, 1, 2000.0, Map.of(), null),
                null)));
    Ran.admatch("run", deployment.jobFlags(folder), "--until-end").succeeded();
    assertThat(deployment.decisions())
        .map(Example::row)
        .containsExactlyInAnyOrder("ASSIGN,old,acme", "ASSIGN,as written,bolt", "PASS,sold,");
    AvroRows released =
        new AvroRows(
            new Schema.Parser()
                .parse(
                    Build.ROOT
                        .resolve("job/formats/src/test/resources/released-schemas/1/metrics.avsc")
                        .toFile()));
    assertThat(deployment.committed(deployment.topics.metrics(), bytes -> bytes))
        .hasSize(4)
        .allSatisfy(
            bytes ->
                assertThat(released.decodeWhole(bytes, 0).get(new FieldPath("value")))
                    .isEqualTo(1.0));
  }
}
