package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Mutations;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DebeziumTest {
  private static final String KEY =
      "{\"schema\": {}, \"payload\": {\"segment\": \"s\", \"advertiser\": \"a\"}}";

  /** 2.50 in Base64, and 2 March 2026 in days. */
  private static final String CHANGE =
      """
  {"schema": {"type": "struct", "fields": [{"field": "after", "type": "struct", "fields": [
     {"field": "cpc", "type": "bytes", "name": "org.apache.kafka.connect.data.Decimal", "parameters": {"scale": "2"}},
     {"field": "capacity", "type": "struct", "name": "io.debezium.data.VariableScaleDecimal", "fields": []},
     {"field": "end_date", "type": "int32", "name": "io.debezium.time.Date"}]}]},
   "payload": {"op": "u", "before": null, "source": {"db": "ads"}, "after": {"segment": "s",
     "advertiser": "a", "cpc": "APo=", "capacity": {"scale": 1, "value": "Hg=="}, "end_date": 20514}}}
  """;

  private static final Input UPDATE =
      new Input.RosterUpdate(
          "s", "a", new Advertiser("a", 2.5, 3, Long.MIN_VALUE, 20515 * 86_400_000L, false), 3, 42);
  private static final Input REMOVAL = new Input.RosterUpdate("s", "a", null, 3, 42);

  private final RosterDecoder decoder = new RosterDecoder(Records.JSON, Mapping.DEFAULT);

  private List<Input> decode(String key, String value) {
    return decoder.decode(
        Records.of(key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8), 0));
  }

  @Test
  void changesDeletesAndTombstonesAct() {
    assertThat(decode(KEY, CHANGE)).containsExactly(UPDATE);
    assertThat(decode(KEY, "{\"op\": \"d\", \"before\": {}, \"after\": null}"))
        .containsExactly(REMOVAL);
    assertThat(decode(KEY, "{\"segment\": \"s\", \"__deleted\": \"true\"}"))
        .containsExactly(REMOVAL);
    assertThat(decode("{\"segment\": \"s\", \"advertiser_id\": \"a\"}", null))
        .containsExactly(REMOVAL);
  }

  @Test
  void aKeyThatNamesNoAdvertiserIsRejected() {
    assertThat(Records.describe(decode("{\"id\": 7}", CHANGE).get(0)))
        .contains("an object with its segment and advertiser");
  }

  @Test
  void avroKeysAndDecimalsComeFromTheRegistry() throws IOException {
    String names =
        "{\"name\": \"segment\", \"type\": \"string\"}, {\"name\": \"advertiser\", \"type\": \"string\"}";
    try (FakeRegistry registry = new FakeRegistry()) {
      int key =
          registry.add("{\"type\": \"record\", \"name\": \"Key\", \"fields\": [" + names + "]}");
      int value =
          registry.add(
              """
  {"type": "record", "name": "Envelope", "fields": [{"name": "op", "type": "string"},
   {"name": "after", "type": ["null", {"type": "record", "name": "Value", "fields": [%s,
     {"name": "cpc", "type": {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 1}},
     {"name": "capacity", "type": "int"},
     {"name": "end_date", "type": {"type": "int", "connect.name": "io.debezium.time.Date"}}]}]}]}
  """
                  .formatted(names));
      byte[] row =
          new Wire()
              .text("c")
              .number(1)
              .text("s")
              .text("a")
              .number(1)
              .raw(new byte[] {25})
              .number(3)
              .number(20514)
              .bytes();
      assertThat(
              new RosterDecoder(
                      Records.confluent(registry.url(), FakeRegistry.USER_INFO), Mapping.DEFAULT)
                  .decode(
                      Records.of(
                          Wire.confluent(key, new Wire().text("s").text("a").bytes()),
                          Wire.confluent(value, row),
                          0)))
          .containsExactly(UPDATE);
    }
  }

  @Test
  void damageEndsAsOneUpdateOrRejection() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] key = KEY.getBytes(UTF_8);
      assertThat(
              decoder.decode(
                  Records.of(
                      i % 4 == 0 ? Mutations.of(key, random) : key,
                      Mutations.of(CHANGE.getBytes(UTF_8), random),
                      0)))
          .hasSize(1);
    }
    assertThat(decode(KEY, CHANGE)).containsExactly(UPDATE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "status": "PAUSED"                | paused=true
      "is_active": false                | paused=true
      "status": "gold"                  | paused=false
      "targeting": "slot=top"           | requiredTags=slot=top
      "goal": 5, "goal_unit": "clicks"  | of the kind 'clicks'
      "capacity": 9, "total_goal": 0    | capacity=9
      "end_date": 20514                 | is a day number
      """)
  void theTopicReadsAnOrderAsAFileDoesButKeepsOneWithAnUnknownStatus(String more, String outcome) {
    String row =
        "{\"segment\": \"s\", \"advertiser\": \"a\", \"rate\": 8, \"rate_type\": \"CPM\", "
            + more
            + "}";

    assertThat(decode("s/a", row)).singleElement().asString().contains(outcome);
  }
}
