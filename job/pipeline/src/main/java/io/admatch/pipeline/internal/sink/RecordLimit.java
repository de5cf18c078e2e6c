package io.admatch.pipeline.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps events within Kafka's size limit. It splits a metrics record that is too large, and
 * shortens the original bytes in a rejection. It is not thread-safe.
 */
final class RecordLimit implements Serializable {
  private static final long serialVersionUID = 1;

  /** What Kafka counts besides the key and the value: the headers of a batch and of a record. */
  private static final int FRAMING_BYTES = 100;

  /**
   * An upper bound on the bytes of a record's fixed fields, in any format. An order's entry takes
   * under a third of this.
   */
  private static final int FIELD_BYTES = 1000;

  /** The most bytes that JSON takes for one character. */
  private static final int BYTES_PER_CHARACTER = 6;

  private final EventSerializer<?> serializer;
  private final int limit;
  private transient @Nullable Function<SpecificRecord, byte[]> encoder;

  RecordLimit(EventSerializer<?> serializer, int limit) {
    this.serializer = serializer;
    this.limit = limit - FRAMING_BYTES;
  }

  /** Returns null if the event fits as it is. */
  @Nullable List<? extends SpecificRecord> split(SpecificRecord event) {
    if (event instanceof MetricsV4 metrics && mayBeTooLarge(metrics)) {
      return partsOf(metrics);
    }
    if (event instanceof Rejection rejection
        && rejection.getOriginal() != null
        && 2L * rejection.getOriginal().remaining() + 8 * FIELD_BYTES > limit) {
      return List.of(cut(rejection));
    }
    return null;
  }

  private boolean mayBeTooLarge(MetricsV4 metrics) {
    long bytes = FIELD_BYTES + 2L * BYTES_PER_CHARACTER * metrics.getSegment().length();
    for (AdvertiserTotalsV4 advertiser : metrics.getAdvertisers()) {
      bytes += FIELD_BYTES / 3 + (long) BYTES_PER_CHARACTER * advertiser.getAdvertiser().length();
    }
    return bytes > limit || metrics.getPlan() != null;
  }

  /**
   * Splits a record that is too large. The first parts have its plan, if the format has room for
   * one, and the further parts have its orders. Only the last part has totals other than 0.
   */
  private List<MetricsV4> partsOf(MetricsV4 whole) {
    int size = sizeWithKey(whole);
    if (size <= limit) {
      return List.of(whole);
    }
    List<MetricsV4> parts = new ArrayList<>();
    if (whole.getPlan() != null
        && sizeWithKey(MetricsRecords.part(whole, whole.getAdvertisers(), null, true)) < size) {
      addParts(
          whole.getPlan(),
          false,
          (plan, isLast) -> MetricsRecords.part(whole, List.of(), plan, isLast),
          parts);
    }
    addParts(
        whole.getAdvertisers(),
        true,
        (orders, isLast) -> MetricsRecords.part(whole, orders, null, isLast),
        parts);
    return parts;
  }

  private <T> void addParts(
      List<T> entries,
      boolean isLast,
      BiFunction<List<T>, Boolean, MetricsV4> toPart,
      List<MetricsV4> parts) {
    MetricsV4 part = toPart.apply(entries, isLast);
    int size = sizeWithKey(part);
    if (size <= limit || entries.size() < 2) {
      parts.add(part);
      return;
    }
    int step = Math.max(1, entries.size() / (size / Math.max(1, limit - limit / 8) + 1));
    for (int from = 0; from < entries.size(); from += step) {
      int to = Math.min(from + step, entries.size());
      addParts(entries.subList(from, to), isLast && to == entries.size(), toPart, parts);
    }
  }

  private int sizeWithKey(MetricsV4 record) {
    return sizeOf(record) + record.getSegment().getBytes(UTF_8).length;
  }

  private Rejection cut(Rejection whole) {
    Rejection cut = Rejection.newBuilder(whole).build();
    while (sizeOf(cut) > limit && cut.getOriginal().hasRemaining()) {
      cut.setOriginal(cut.getOriginal().slice(0, cut.getOriginal().remaining() / 2));
    }
    return cut;
  }

  private int sizeOf(SpecificRecord event) {
    if (encoder == null) {
      encoder = serializer.encoder();
    }
    return encoder.apply(event).length;
  }
}
