package io.admatch.formats.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.schema.Decision;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a decision by hand, to the same bytes as Avro's own writer. Decisions are most of the
 * job's output, and this saves Avro's look-ups in the schema.
 */
final class DecisionWriter {
  /** An upper bound on the bytes that a decision takes apart from the content of its strings. */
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

  /**
   * Writes which branch of a nullable union follows, and returns whether there is a value to write.
   */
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
