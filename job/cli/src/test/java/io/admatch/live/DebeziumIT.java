package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.source.RosterTopic;
import io.admatch.rig.Debezium;
import io.admatch.rig.Debezium.Connector;
import io.admatch.rig.Deployment;
import io.admatch.rig.Postgres;
import io.admatch.rig.Running;
import io.admatch.schema.Rejection;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DebeziumIT {
  private static final ZoneId ZONE = ZoneId.of("America/New_York");

  /** Late on 2 March in the zone, and already 3 March in UTC. */
  private static final long NOW = millis("2026-03-03T03:00:00Z");

  /** Too long, even compressed, for Postgres to keep in the row. */
  private static final String LONG =
      "(SELECT string_agg(md5(i::text), '|') FROM generate_series(1, 400) i)";

  @TempDir Path folder;
  private Postgres postgres;

  @BeforeEach
  void startPostgres(@TempDir Path data) throws Exception {
    postgres = new Postgres(data);
  }

  @AfterEach
  void stopPostgres() throws Exception {
    if (postgres != null) {
      postgres.stop();
    }
  }

  @ParameterizedTest
  @CsvSource({"true, FULL", "false, FULL", "true, DEFAULT", "false, DEFAULT"})
  void eachChangeActsOrIsRejectedWithAdvice(boolean schemas, String identity) throws Exception {
    postgres.sql(
        """
  CREATE TABLE ads (id serial PRIMARY KEY, segment text NOT NULL DEFAULT 's', advertiser text,
    cpc numeric(9, 2) NOT NULL, capacity int DEFAULT 1000, start_date date, end_date date,
    paused boolean, required_tags text, notes text);
  ALTER TABLE ads REPLICA IDENTITY %s;
  INSERT INTO ads (advertiser, cpc, start_date, end_date) VALUES ('bolt', 1, NULL, NULL),
    ('future', 90, '2026-03-03', NULL), ('past', 80, NULL, '2026-03-01');
  """
            .formatted(identity));
    Deployment deployment = Deployment.onSharedBroker();
    Connector connector =
        new Connector("ads", deployment, schemas, schemas ? "" : "decimal.handling.mode=string");
    Debezium debezium = new Debezium(folder, postgres, List.of(connector));
    try (debezium) {
      Deployment.eventually(
          () -> deployment.committed(deployment.topics.advertisers(), row -> row),
          rows -> rows.size() == 3);
      Running job =
          new Running(deployment.jobFlags(folder), "--advertisers-format=json", "--zone=" + ZONE);
      try (job) {
        assertThat(winner(deployment)).isEqualTo("bolt");
        insertAndUpdate(deployment);
        if (identity.equals("FULL")) {
          updateBesideALongColumnAndDelete(deployment);
        } else {
          failToUpdateBesideALongColumnOrDelete(deployment);
        }
      }
    }
    assertThat(deployment.rejections()).hasSize(identity.equals("FULL") ? 0 : 3);
  }

  private void insertAndUpdate(Deployment deployment) throws Exception {
    postgres.sql(
        "INSERT INTO ads (advertiser, cpc, start_date, end_date, notes)"
            + " VALUES ('acme', 2.5, '2026-03-02', '2026-03-02', %s)".formatted(LONG));
    awaitWinner(deployment, "acme");
    updateAcme("paused = true");
    awaitWinner(deployment, "bolt");
    updateAcme("paused = false, required_tags = 'slot!=' || " + LONG);
    awaitWinner(deployment, "acme");
  }

  private void updateBesideALongColumnAndDelete(Deployment deployment) throws Exception {
    updateAcme("paused = true");
    awaitWinner(deployment, "bolt");
    updateAcme("paused = false");
    awaitWinner(deployment, "acme");
    postgres.sql("DELETE FROM ads WHERE advertiser = 'acme'");
    awaitWinner(deployment, "bolt");
  }

  private void failToUpdateBesideALongColumnOrDelete(Deployment deployment) throws Exception {
    updateAcme("paused = true");
    postgres.sql("DELETE FROM ads WHERE advertiser = 'acme'");
    // The delete is followed by a tombstone.
    assertThat(Deployment.eventually(deployment::rejections, all -> all.size() >= 3))
        .map(Rejection::getDetail)
        .allMatch(detail -> detail.contains("REPLICA IDENTITY FULL"))
        .anyMatch(detail -> detail.startsWith("requiredTags"));
    assertThat(winner(deployment)).isEqualTo("acme");
  }

  @Test
  void inEveryPrecisionModeInfinityIsNoEndAndMinusInfinityNoStart() throws Exception {
    postgres.sql(
        """
        CREATE TABLE endless (segment text, advertiser text, cpc int,
          day_0 date, day_1 date, milli_0 timestamp(3), milli_1 timestamp(3),
          micro_0 timestamp, micro_1 timestamp, zoned_0 timestamptz, zoned_1 timestamptz);
        ALTER TABLE endless REPLICA IDENTITY FULL;
        INSERT INTO endless VALUES ('s', 'a', 1, '-infinity', 'infinity', '-infinity', 'infinity',
          '-infinity', 'infinity', '-infinity', 'infinity');
        """);
    List<Connector> connectors = inEveryPrecisionMode("endless");

    Debezium debezium = new Debezium(folder, postgres, connectors);
    try (debezium) {
      // Debezium converts a change in other code than the rows of its first snapshot.
      postgres.sql("UPDATE endless SET cpc = 2");
      for (Connector connector : connectors) {
        Deployment deployment = connector.deployment();
        Deployment.eventually(
            () -> deployment.committed(deployment.topics.advertisers(), row -> row),
            rows -> rows.size() == 2);

        for (String type : List.of("day", "milli", "micro", "zoned")) {
          Advertiser row = onlyRow(connector, Map.of("start", type + "_0", "end", type + "_1"));
          assertThat(List.of(row.start(), row.end(), (long) row.valuePerClick()))
              .as("%s of %s", type, connector)
              .containsExactly(Long.MIN_VALUE, Long.MAX_VALUE, 2L);
        }
      }
    }
  }

  private static List<Connector> inEveryPrecisionMode(String... tables) throws Exception {
    List<Connector> connectors = new ArrayList<>();
    for (String mode :
        List.of(
            "adaptive",
            "adaptive_time_microseconds",
            "connect",
            "isostring",
            "microseconds",
            "nanoseconds")) {
      for (String table : tables) {
        for (boolean schemas : List.of(true, false)) {
          connectors.add(
              new Connector(
                  table, Deployment.onSharedBroker(), schemas, "time.precision.mode=" + mode));
        }
      }
    }
    return connectors;
  }

  @Test
  void everyPrecisionModeGivesTheSameTimes() throws Exception {
    postgres.sql(
        """
  CREATE TABLE dates (segment text, advertiser text, cpc int, start date, ends_at timestamptz);
  INSERT INTO dates VALUES ('s', 'a', 1, '2026-03-02', '2026-03-02 15:00Z');
  CREATE TABLE times (segment text, advertiser text, cpc int, start timestamp(3), ends_at timestamp);
  INSERT INTO times VALUES ('s', 'a', 1, '2026-03-02 00:00', '2026-03-02 10:00');
  """);
    List<Connector> connectors = inEveryPrecisionMode("dates", "times");
    Debezium debezium = new Debezium(folder, postgres, connectors);
    try (debezium) {
      for (Connector connector : connectors) {
        Advertiser row = onlyRow(connector, Map.of());
        assertThat(List.of(row.start(), row.end()))
            .as(connector.toString())
            .containsExactly(millis("2026-03-02T05:00:00Z"), millis("2026-03-02T15:00:00Z"));
      }
    }
  }

  private static Advertiser onlyRow(Connector connector, Map<String, String> fields) {
    boolean cannotTell = !connector.schemas() && connector.settings().endsWith("isostring");
    Mapping mapping =
        new Mapping(
            fields, Mapping.DEFAULT.defaults(), cannotTell ? "local" : null, null, ZONE, false);
    Deployment deployment = connector.deployment();
    RosterTopic topic =
        new RosterTopic(
            deployment.kafka,
            deployment.topics.advertisers(),
            new TopicFormat(TopicFormat.Kind.JSON, null),
            mapping);
    return Deployment.eventually(
            () -> topic.load(segment -> true).updates(), roster -> !roster.isEmpty())
        .get(0)
        .terms();
  }

  private void updateAcme(String change) throws Exception {
    postgres.sql("UPDATE ads SET " + change + " WHERE advertiser = 'acme'");
  }

  private static void awaitWinner(Deployment deployment, String advertiser) {
    Deployment.eventually(() -> winner(deployment), advertiser::equals);
  }

  private static String winner(Deployment deployment) {
    int before = deployment.decisions().size();
    deployment.feed(List.of(new Input.Impression("i" + before, "s", NOW, 1)));
    return deployment.awaitDecided(before + 1).get(before).getAdvertiser();
  }

  private static long millis(String instant) {
    return Instant.parse(instant).toEpochMilli();
  }
}
