package io.admatch.pipeline.internal.source;

import static io.admatch.pipeline.internal.source.Records.JSON;
import static io.admatch.pipeline.internal.source.Records.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The values are as Debezium 3.7 writes them for Postgres, under each time.precision.mode. */
class DebeziumTimesTest {
  private static final Mapping NEW_YORK =
      new Mapping(
          Map.of(), Mapping.DEFAULT.defaults(), null, null, ZoneId.of("America/New_York"), false);
  private static final String KEY = "{'segment': 's', 'advertiser': 'a'}";
  private static final Instant TEN_IN_UTC = Instant.parse("2026-03-02T10:00:00Z");
  private static final Instant TEN_IN_NEW_YORK = Instant.parse("2026-03-02T15:00:00Z");
  private static final Instant END_OF_THE_DAY = Instant.parse("2026-03-03T05:00:00Z");

  private static String row(Object end) {
    return "{'segment': 's', 'advertiser': 'a', 'cpc': 2, 'end_date': " + end + "}";
  }

  private static String envelope(String row) {
    return "{'op': 'c', 'before': null, 'after': " + row + "}";
  }

  private static String marked(String row) {
    return row.replace("}", ", '__deleted': 'false'}");
  }

  private static String typedRow(String name, String type, Object end) {
    return "{'schema': {'name': '%s', 'fields': [{'field': 'end_date', 'name': '%s'}]}, 'payload': %s}"
        .formatted(name, type, row(end));
  }

  private static String typedEnvelope(String type, Object end) {
    return """
  {'schema': {'name': 'ads.public.t.Envelope', 'fields': [{'field': 'after',
     'name': 'ads.public.t.Value', 'fields': [{'field': 'end_date', 'name': '%s'}]}]},
   'payload': %s}
  """
        .formatted(type, envelope(row(end)));
  }

  private static Advertiser terms(RosterDecoder decoder, String key, byte[] value) {
    Input input = decoder.decode(Records.of(json(key), value, 0)).get(0);
    assertThat(input).isInstanceOf(Input.RosterUpdate.class);
    return ((Input.RosterUpdate) input).terms();
  }

  private static Instant end(String key, String value, String timeFormat) {
    RosterDecoder decoder = new RosterDecoder(JSON, NEW_YORK.withTimeFormat(timeFormat));
    return Instant.ofEpochMilli(terms(decoder, key, json(value)).end());
  }

  @ParameterizedTest
  @ValueSource(strings = {"20514", "'2026-03-02Z'"})
  void aDateIsADayInTheZone(String date) {
    assertThat(end("s/a", envelope(row(date)), null)).isEqualTo(END_OF_THE_DAY);
    assertThat(end("s/a", marked(row(date)), null)).isEqualTo(END_OF_THE_DAY);
    assertThat(end(KEY, row(date), null)).isEqualTo(END_OF_THE_DAY);
    assertThat(end(KEY, row(date), "micros")).isEqualTo(END_OF_THE_DAY);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      textBlock =
          """
          Date,           2146033979
          IsoDate,        '+5877611-06-21Z'
          Timestamp,      9223372036825200000
          MicroTimestamp, 9223372036854775807
          NanoTimestamp,  9223372036854775807
          IsoTimestamp,   '+292278994-08-16T23:00:00Z'
          ZonedTimestamp, 'infinity'
          """)
  void infinityIsNoEnd(String type, String value) {
    Instant never = Instant.ofEpochMilli(Long.MAX_VALUE);
    assertThat(end(KEY, typedEnvelope("io.debezium.time." + type, value), null)).isEqualTo(never);
    assertThat(end(KEY, envelope(row(value)), null)).isEqualTo(never);
  }

  @Test
  void theLastDateThatMeansNoEndIsADateToo() {
    assertThat(end(KEY, row(2932896), null))
        .isEqualTo(end(KEY, typedEnvelope("io.debezium.time.Date", 2932896), null));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      textBlock =
          """
  io.debezium.time.Timestamp,              1772445600000
  io.debezium.time.MicroTimestamp,         1772445600000000
  io.debezium.time.NanoTimestamp,          1772445600000000000
  io.debezium.time.IsoTimestamp,           '2026-03-02T10:00:00Z'
  org.apache.kafka.connect.data.Timestamp, 1772445600000
  """)
  void aTimestampIsInTheZone(String type, String value) {
    assertThat(end(KEY, typedEnvelope(type, value), null)).isEqualTo(TEN_IN_NEW_YORK);
    assertThat(end(KEY, typedRow("ads.public.t.Value", type, value), null))
        .isEqualTo(TEN_IN_NEW_YORK);
  }

  @ParameterizedTest
  @CsvSource({"millis, 1772445600000", "micros, 1772445600000000", "nanos, 1772445600000000000"})
  void withoutSchemasACountIsInTheZoneUnlessItsUnitIsGiven(String unit, long count) {
    assertThat(end(KEY, envelope(row(count)), null)).isEqualTo(TEN_IN_NEW_YORK);
    assertThat(end(KEY, marked(row(count)), null)).isEqualTo(TEN_IN_NEW_YORK);
    assertThat(end(KEY, envelope(row(count)), unit)).isEqualTo(TEN_IN_UTC);
  }

  @Test
  void microsecondsBefore2001AreNotTakenForMilliseconds() {
    assertThat(end(KEY, row(946684800000000L), null)).isEqualTo("2000-01-01T05:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1772445600000", "'2026-03-02T10:00:00Z'"})
  void whatAnyProducerMightWriteIsAnInstantUnlessItIsSaidToBeLocal(String value) {
    assertThat(end(KEY, row(value), null)).isEqualTo(TEN_IN_UTC);
    assertThat(end(KEY, row(value), "local")).isEqualTo(TEN_IN_NEW_YORK);
  }

  @Test
  void instantsStayInstants() {
    String zoned = "'2026-03-02T10:00:00.000000Z'";
    assertThat(end(KEY, typedEnvelope("io.debezium.time.ZonedTimestamp", zoned), null))
        .isEqualTo(TEN_IN_UTC);
    assertThat(end(KEY, envelope(row(zoned)), null)).isEqualTo(TEN_IN_UTC);
    assertThat(end(KEY, envelope(row(zoned)), "local")).isEqualTo(TEN_IN_UTC);
    assertThat(end(KEY, typedEnvelope("bigint", 1772445600000L), null)).isEqualTo(TEN_IN_UTC);
    assertThat(end(KEY, envelope(row(1772445600)), null)).isEqualTo(TEN_IN_UTC);
  }

  @Test
  void otherProducersTimesAreTakenAsTheyAre() {
    assertThat(end("s/a", row(20514), "millis")).isEqualTo(Instant.ofEpochMilli(20514));
    assertThat(end("s/a", row(1772445600000000L), null)).isEqualTo(TEN_IN_UTC);
    String connect = typedRow("ads", "org.apache.kafka.connect.data.Timestamp", 1772445600000L);
    assertThat(end(KEY, connect, null)).isEqualTo(TEN_IN_UTC);
  }

  @Test
  void connectsTimestampIsInTheZoneInAvroToo() throws IOException {
    try (FakeRegistry registry = new FakeRegistry()) {
      int id =
          registry.add(
              """
  {"type": "record", "name": "Value", "namespace": "ads.public.t", "fields": [
    {"name": "segment", "type": "string"}, {"name": "advertiser", "type": "string"},
    {"name": "cpc", "type": "int"},
    {"name": "end", "type": {"type": "long", "logicalType": "timestamp-millis",
      "connect.name": "org.apache.kafka.connect.data.Timestamp"}}]}
  """);
      byte[] row = new Wire().text("s").text("a").number(2).number(1772445600000L).bytes();
      assertThat(terms(registered(registry), KEY, Wire.confluent(id, row)).end())
          .isEqualTo(TEN_IN_NEW_YORK.toEpochMilli());
    }
  }

  private static RosterDecoder registered(FakeRegistry registry) {
    return new RosterDecoder(Records.confluent(registry.url(), FakeRegistry.USER_INFO), NEW_YORK);
  }

  /** Laid out as Confluent's converter does, with base64 decimals or numeric ones. */
  @ParameterizedTest
  @ValueSource(strings = {"'APo='", "2.50"})
  void aRegisteredJsonSchemaGivesTheTypes(String cpc) throws IOException {
    String schema =
        """
  {"type": "object", "title": "ads.public.t.Envelope", "properties": {
    "op": {"type": "string", "connect.index": 2},
    "after": {"connect.index": 1, "oneOf": [{"type": "null"},
      {"type": "object", "title": "ads.public.t.Value", "properties": {
        "cpc": {"type": "number", "title": "org.apache.kafka.connect.data.Decimal",
          "connect.type": "bytes", "connect.parameters": {"scale": "2"}},
        "capacity": {"oneOf": [{"type": "null"},
          {"type": "object", "title": "io.debezium.data.VariableScaleDecimal", "properties": {
            "scale": {"type": "integer"}, "value": {"type": "string", "connect.type": "bytes"}}}]},
        "paused": {"type": "integer", "title": "Date"},
        "start": {"type": "integer", "title": "io.debezium.time.Date", "connect.type": "int32"},
        "end": {"oneOf": [{"type": "null"},
          {"type": "string", "title": "io.debezium.time.IsoTimestamp"}]}}}]}}}
  """;
    String row =
        """
  {'segment': 's', 'advertiser': 'a', 'cpc': %s, 'capacity': {'scale': 1, 'value': 'Hg=='},
   'paused': 0, 'start': 1, 'end': '2026-03-02T10:00:00Z'}
  """
            .formatted(cpc);
    long start = Instant.parse("1970-01-02T05:00:00Z").toEpochMilli();
    try (FakeRegistry registry = new FakeRegistry()) {
      registry.resources.put("/schemas/ids/9", Map.of("schemaType", "JSON", "schema", schema));
      assertThat(terms(registered(registry), KEY, Wire.confluent(9, json(envelope(row)))))
          .isEqualTo(new Advertiser("a", 2.5, 3, start, TEN_IN_NEW_YORK.toEpochMilli(), false));
    }
  }

  @Test
  void connectsTimestampIsAnInstantIfAUnitIsGiven() {
    String value = typedEnvelope("org.apache.kafka.connect.data.Timestamp", 1772445600000L);
    assertThat(end(KEY, value, "millis")).isEqualTo(TEN_IN_UTC);
  }
}
