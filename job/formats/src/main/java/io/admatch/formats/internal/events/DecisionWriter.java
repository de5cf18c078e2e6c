package io.admatch.formats.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.schema.Decision;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/** Writes what Avro's own writer would, without its look-ups: decisions are most of the output. */
final class DecisionWriter {
  /** More than the numbers, lengths and branches of a decision take. */
  private static final int FIXED_BYTES = 128;

  private final int prefixLength;
  private byte[] bytes;
  private int size;

  DecisionWriter(byte[] prefix) {
    prefixLength = prefix.length;
    bytes = Arrays.copyOf(prefix, prefixLength + FIXED_BYTES);
  }

  @SuppressWarnings("EnumOrdinal") // Generated enums have the order of their Avro symbols.
  byte[] encode(Decision decision) {
    size = prefixLength;
    whole(decision.getType().ordinal());
    text(decision.getSegment());
    whole(decision.getPeriodStart().toEpochMilli());
    if (isPresent(decision.getSequence())) {
      whole(decision.getSequence());
    }
    text(decision.getImpressionId());
    whole(decision.getTimestamp().toEpochMilli());
    real(decision.getWeight());
    if (isPresent(decision.getAdvertiser())) {
      text(decision.getAdvertiser());
    }
    if (isPresent(decision.getValue())) {
      real(decision.getValue());
    }
    if (isPresent(decision.getReplacedBy())) {
      text(decision.getReplacedBy());
    }
    if (isPresent(decision.getReason())) {
      whole(decision.getReason().ordinal());
    }
    return Arrays.copyOf(bytes, size);
  }

  /** Writes the branch of a union with null. */
  private boolean isPresent(@Nullable Object value) {
    whole(value == null ? 0 : 1);
    return value != null;
  }

  private void whole(long value) {
    size += BinaryData.encodeLong(value, bytes, size);
  }

  private void real(double value) {
    size += BinaryData.encodeDouble(value, bytes, size);
  }

  private void text(String value) {
    byte[] utf8 = value.getBytes(UTF_8);
    if (size + utf8.length + FIXED_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, size + utf8.length + FIXED_BYTES);
    }
    whole(utf8.length);
    System.arraycopy(utf8, 0, bytes, size, utf8.length);
    size += utf8.length;
  }
}
