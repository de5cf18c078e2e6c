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
    writeLong(decision.getType().ordinal());
    writeString(decision.getSegment());
    writeLong(decision.getPeriodStart().toEpochMilli());
    if (writeUnionBranch(decision.getSequence())) {
      writeLong(decision.getSequence());
    }
    writeString(decision.getImpressionId());
    writeLong(decision.getTimestamp().toEpochMilli());
    writeDouble(decision.getWeight());
    if (writeUnionBranch(decision.getAdvertiser())) {
      writeString(decision.getAdvertiser());
    }
    if (writeUnionBranch(decision.getValue())) {
      writeDouble(decision.getValue());
    }
    if (writeUnionBranch(decision.getReplacedBy())) {
      writeString(decision.getReplacedBy());
    }
    if (writeUnionBranch(decision.getReason())) {
      writeLong(decision.getReason().ordinal());
    }
    return Arrays.copyOf(bytes, size);
  }

  /** Writes the branch of a union with null. */
  private boolean writeUnionBranch(@Nullable Object value) {
    writeLong(value == null ? 0 : 1);
    return value != null;
  }

  private void writeLong(long value) {
    size += BinaryData.encodeLong(value, bytes, size);
  }

  private void writeDouble(double value) {
    size += BinaryData.encodeDouble(value, bytes, size);
  }

  private void writeString(String value) {
    byte[] utf8 = value.getBytes(UTF_8);
    if (size + utf8.length + FIXED_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, size + utf8.length + FIXED_BYTES);
    }
    writeLong(utf8.length);
    System.arraycopy(utf8, 0, bytes, size, utf8.length);
    size += utf8.length;
  }
}
