package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.schema.Impression;
import io.admatch.schema.Rejection;
import io.admatch.testing.Example;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Mutations;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every decoder, fed mutated and random bytes between good records, in a 256 MB heap. */
@Tag("extended")
class DecoderFuzzTest {

  @ParameterizedTest
  @CsvSource({
    "AVRO, false",
    "AVRO, true",
    "AVRO2, false",
    "CONFLUENT, true",
    "JSON, false",
    "OPENRTB, false"
  })
  void eachRecordEndsAsAnImpressionOrARejection(TopicFormat.Kind kind, boolean userSchema)
      throws IOException {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256 << 20);
    try (FakeRegistry registry = new FakeRegistry()) {
      int id = registry.add(Wire.USER_SCHEMA);
      RecordDecoder decoder =
          Records.decoder(
              kind == TopicFormat.Kind.CONFLUENT
                  ? Records.confluent(registry.url(), FakeRegistry.USER_INFO)
                  : new TopicFormat(kind, null),
              userSchema ? Wire.USER_FIELDS : Map.of(),
              userSchema && kind.isPlainAvro() ? Wire.USER_SCHEMA : null);
      Random random = new Random(1);
      int rounds = kind == TopicFormat.Kind.CONFLUENT ? 1500 : 20_000;
      int rejections = 0;
      for (int i = 0; i < rounds; i++) {
        Input.Impression good =
            new Input.Impression("i" + i + ":1", "s", 1772409600000L + i, random.nextDouble());
        byte[] bytes =
            switch (kind) {
              case AVRO2 -> new TopicFormat(kind, null).encoder("t").apply(good.toAvroV2());
              case AVRO -> userSchema ? Wire.userAvro(good) : Wire.avro(good);
              case CONFLUENT -> Wire.confluent(id, Wire.userAvro(good));
              case JSON -> Wire.json(good);
              case OPENRTB -> Wire.bidRequest(new Input.Impression("i" + i, "s", 0, good.weight()));
            };
        byte[] mutated = Mutations.of(bytes, random);
        List<Input> outcome = decoder.decode(Records.of(mutated));
        assertThat(outcome).isNotEmpty();
        if (outcome.get(0) instanceof Input.Rejected rejected) {
          rejections++;
          assertThat(rejected.rejection())
              .extracting(Rejection::getPartition, Rejection::getOffset, Rejection::getOriginal)
              .containsExactly(3, 42L, ByteBuffer.wrap(mutated));
        } else {
          assertThat(((Input.Impression) outcome.get(0)).weight()).isBetween(0.0, 1e100);
        }
        assertThat(decoder.decode(Records.of(null, bytes, good.timestamp()))).containsExactly(good);
      }
      assertThat(rejections).isGreaterThan(rounds / 2);
    }
  }

  @Property(seed = "1", tries = 3000)
  void soDoesEachRosterUpdate(@ForAll long seed) {
    RecordDecoder decoder = new RosterDecoder(TopicFormat.AVRO, Mapping.DEFAULT);
    byte[] key = "s/a".getBytes(UTF_8);
    byte[] good = new Wire().text("s").text("a").real(2).number(3).raw(new byte[3]).bytes();
    assertThat(decoder.decode(Records.of(key, Mutations.of(good, new Random(seed)), 0))).hasSize(1);
    assertThat(decoder.decode(Records.of(key, good, 0)))
        .containsExactly(new Input.RosterUpdate("s", "a", new Advertiser("a", 2, 3), 3, 42));
  }

  static Stream<Arguments> bombs() {
    String field = "{\"type\":\"record\",\"name\":\"R\",\"fields\":[{\"name\":\"f\",\"type\":%s}]}";
    byte[] ones = new byte[100_000];
    Arrays.fill(ones, (byte) 2);
    return Stream.of(
        Arguments.of(field.formatted("[\"null\",\"R\"]"), ones, "nested over 100 deep"),
        Arguments.of(
            field.formatted("{\"type\":\"array\",\"items\":\"null\"}"),
            new Wire().number(2_000_000_000).bytes(),
            "over a million values"),
        Arguments.of(
            field.formatted("{\"type\":\"fixed\",\"name\":\"F\",\"size\":2000000000}"),
            ones,
            "declares"),
        Arguments.of(null, new Wire().number(2_000_000_000).bytes(), "declares 2000000000 bytes"),
        Arguments.of(null, new byte[(1 << 20) + 1], "over the limit of 1 MiB"),
        Arguments.of(null, null, "TOMBSTONE"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("bombs")
  void avroLimits(String schema, byte[] value, String message) {
    List<Input> outcome =
        Records.decoder(TopicFormat.AVRO, Map.of(), schema).decode(Records.of(value));
    assertThat(outcome).singleElement().extracting(Records::describe).asString().contains(message);
  }

  @ParameterizedTest
  @CsvSource({"99, i1", "100, TOO_LARGE", "400000, TOO_LARGE"})
  void jsonMayNest100Deep(int arrays, String outcome) {
    String json =
        new String(Wire.json(Example.impressions().get(0)), UTF_8)
            .replace("[{}]", "[".repeat(arrays) + "]".repeat(arrays));
    RecordDecoder decoder = Records.decoder(Records.JSON, Map.of(), null);
    assertThat(Records.describe(decoder.decode(Records.of(json.getBytes(UTF_8))).get(0)))
        .startsWith(outcome);
  }

  @Test
  void theShortCutReadsWhatTheLongWayDoes() {
    RecordDecoder quick = Records.decoder(TopicFormat.AVRO, Map.of(), null);
    RecordDecoder general =
        new ImpressionDecoder(
            TopicFormat.AVRO.decoder(Impression.getClassSchema()), Mapping.DEFAULT);
    Input.Impression rich =
        new Input.Impression(
            "s",
            new Offer("i", 1000, 0.5, 51.0, Map.of("slot", List.of("top")), Map.of("a", 0.25)),
            null);
    assertThat(quick.decode(Records.of(Wire.singleObject(rich)))).containsExactly(rich);
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      var record =
          Records.of(Mutations.of(i % 2 == 0 ? Wire.avro(rich) : Wire.singleObject(rich), random));
      assertThat(quick.decode(record)).isEqualTo(general.decode(record));
    }
  }

  @Test
  void aUsersOwnSchemaMayBeginWithTheHeadersBytes() {
    String schema =
        new Schema.Parser()
            .parse(
                Impression.getClassSchema()
                    .toString()
                    .replace("\"fields\":[", "\"fields\":[{\"name\":\"n\",\"type\":\"long\"},"))
            .toString();
    Input.Impression impression = Example.impressions().get(0);
    byte[] value = new Wire().number(-98).raw(Wire.avro(impression)).bytes();
    assertThat(Generations.hasHeader(value)).isTrue();
    assertThat(Records.decoder(TopicFormat.AVRO, Map.of(), schema).decode(Records.of(value)))
        .containsExactly(impression);
  }
}
