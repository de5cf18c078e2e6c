package io.admatch.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;

/** Impressions as other people's producers write them, made without any Avro or admatch code. */
public final class Wire {
  /** A user's own schema: more fields, nesting, nullable unions and microseconds. */
  public static final String USER_SCHEMA =
      """
      {"type": "record", "name": "AdEvent", "fields": [
        {"name": "labels", "type": {"type": "array", "items": "string"}},
        {"name": "event_id", "type": "string"},
        {"name": "ts", "type": ["null", {"type": "long", "logicalType": "timestamp-micros"}]},
        {"name": "slot", "type": {"type": "record", "name": "Slot", "fields": [
          {"name": "section", "type": ["null", "string"]},
          {"name": "scores", "type": {"type": "map", "values": "double"}}]}},
        {"name": "blob", "type": "bytes"}]}
      """;

  public static final Map<String, String> USER_FIELDS =
      Map.of(
          "id", "event_id",
          "timestamp", "ts",
          "segment", "slot.section",
          "weight", "slot.scores.pctr");

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public Wire number(long value) {
    long zigzag = (value << 1) ^ (value >> 63);
    for (; (zigzag >>> 7) != 0; zigzag >>>= 7) {
      out.write((int) zigzag | 0x80);
    }
    out.write((int) zigzag);
    return this;
  }

  public Wire text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    return number(bytes.length).raw(bytes);
  }

  public Wire real(double value) {
    return raw(ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putDouble(value).array());
  }

  public Wire raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  public byte[] bytes() {
    return out.toByteArray();
  }

  public static byte[] avro(Input.Impression a) {
    return new Wire().text(a.id()).text(a.segment()).number(a.timestamp()).real(a.weight()).bytes();
  }

  public static byte[] userAvro(Input.Impression a) {
    Wire wire = new Wire().number(2).text("x").text("y").number(0).text(a.id());
    wire.number(1).number(a.timestamp() * 1000 + 999).number(1).text(a.segment());
    return wire.number(1).text("pctr").real(a.weight()).number(0).text("blob").bytes();
  }

  public static byte[] confluent(int schemaId, byte[] avro) {
    return ByteBuffer.allocate(5 + avro.length).put((byte) 0).putInt(schemaId).put(avro).array();
  }

  public static byte[] json(Input.Impression a) {
    return "{\"weight\": %s, \"id\": \"%s\", \"segment\": \"%s\", \"timestamp\": \"%s\", \"x\": [{}]}"
        .formatted(a.weight(), a.id(), a.segment(), Instant.ofEpochMilli(a.timestamp()))
        .getBytes(UTF_8);
  }

  /** The impression's id becomes the request's, so it comes out with ":1" added. */
  public static byte[] bidRequest(Input.Impression a) {
    return """
        {"id": "%s", "at": 2, "site": {"domain": "example.org"}, "imp": [{"id": "1", "tagid": "%s",
          "banner": {"w": 300, "h": 250}, "metric": [{"type": "viewability", "value": 0.9},
          {"type": "click_through_rate", "value": %s, "vendor": "EXCHANGE"}]}]}
        """
        .formatted(a.id(), a.segment(), a.weight())
        .getBytes(UTF_8);
  }

  /** The second generation, with its fingerprint spelled out so that a change of schema shows. */
  public static byte[] singleObject(Input.Impression a) {
    Offer offer = a.offer();
    Wire wire = new Wire().raw(HexFormat.of().parseHex("c3016a0fd0bd484bc5c8")).raw(avro(a));
    if (offer.exchangeCpm() == null) {
      wire.number(0);
    } else {
      wire.number(1).real(offer.exchangeCpm());
    }
    if (!offer.tags().isEmpty()) {
      wire.number(offer.tags().size());
    }
    offer
        .tags()
        .forEach(
            (key, values) -> {
              wire.text(key).number(values.size());
              values.forEach(wire::text);
              wire.number(0);
            });
    wire.number(0).number(offer.candidateWeights() == null ? 0 : 1);
    if (offer.candidateWeights() != null) {
      offer.candidateWeights().forEach((id, weight) -> wire.number(1).text(id).real(weight));
      wire.number(0);
    }
    return wire.bytes();
  }
}
