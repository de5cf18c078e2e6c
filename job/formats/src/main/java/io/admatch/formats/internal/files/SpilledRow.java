package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Beacon;
import io.admatch.core.Offer;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytes in which a row waits in the temporary file of {@link SortedRows}. */
final class SpilledRow {
  private static final int VERSION = 1;
  private static final int IMPRESSION = 0;
  private static final int BEACON = 1;
  private static final int REJECTION = 2;

  private SpilledRow() {}

  static byte[] write(Input row) throws IOException {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    if (row instanceof Input.Impression impression) {
      write(impression.offer(), out.varLong(IMPRESSION).text(row.segment()));
      RecordLocation location = impression.location();
      if (location != null) {
        out.text(location.source()).varLong(location.position());
      }
    } else if (row instanceof Input.Beacon beacon) {
      out.varLong(BEACON)
          .text(row.segment())
          .text(beacon.beacon().kind().name())
          .text(beacon.id())
          .varLong(beacon.timestamp());
      String advertiser = beacon.beacon().advertiser();
      if (advertiser != null) {
        out.text(advertiser);
      }
    } else {
      ByteBuffer avro = ((Input.Rejected) row).rejection().toByteBuffer();
      byte[] bytes = new byte[avro.remaining()];
      avro.get(bytes);
      out.varLong(REJECTION).bytes(bytes);
    }
    return out.take();
  }

  private static void write(Offer offer, ByteWriter out) {
    out.text(offer.id())
        .varLong(offer.timestamp())
        .real(offer.weight())
        .flag(offer.exchangeCpm() != null);
    if (offer.exchangeCpm() != null) {
      out.real(offer.exchangeCpm());
    }
    out.varLong(offer.tags().size());
    offer
        .tags()
        .forEach(
            (key, values) -> {
              out.text(key).varLong(values.size());
              values.forEach(out::text);
            });
    Map<String, Double> candidates = offer.candidateWeights();
    out.flag(candidates != null);
    if (candidates != null) {
      out.varLong(candidates.size());
      candidates.forEach((id, weight) -> out.text(id).real(weight));
    }
  }

  static Input read(byte[] bytes) {
    return ByteReader.read(bytes, VERSION, "a sorted row", SpilledRow::read);
  }

  private static Input read(ByteReader in) {
    return switch (in.varInt()) {
      case IMPRESSION ->
          new Input.Impression(
              in.text(),
              readOffer(in),
              in.hasMore() ? new RecordLocation(in.text(), null, in.varLong()) : null);
      case BEACON ->
          new Input.Beacon(
              in.text(),
              new Beacon(
                  Beacon.Kind.valueOf(in.text()),
                  in.text(),
                  in.varLong(),
                  in.hasMore() ? in.text() : null));
      default -> {
        try {
          yield new Input.Rejected(Rejection.fromByteBuffer(ByteBuffer.wrap(in.bytes())));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  private static Offer readOffer(ByteReader in) {
    String id = in.text();
    long timestamp = in.varLong();
    double weight = in.real();
    Double exchangeCpm = in.flag() ? in.real() : null;
    Map<String, List<String>> tags = new LinkedHashMap<>();
    for (int left = in.length(); left > 0; left--) {
      String key = in.text();
      String[] values = new String[in.length()];
      Arrays.setAll(values, i -> in.text());
      tags.put(key, List.of(values));
    }
    Map<String, Double> candidates = in.flag() ? new LinkedHashMap<>() : null;
    for (int left = candidates == null ? 0 : in.length(); left > 0; left--) {
      requireNonNull(candidates).put(in.text(), in.real());
    }
    return new Offer(id, timestamp, weight, exchangeCpm, tags, candidates);
  }
}
