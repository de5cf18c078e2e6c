package io.admatch.formats.internal.encoding;

import io.admatch.schema.Decision;
import java.io.IOException;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Writes what Avro's own writer would, without its look-ups: decisions are most of the output. */
final class DecisionWriter {
  private DecisionWriter() {}

  @SuppressWarnings("EnumOrdinal") // Generated enums have the order of their Avro symbols.
  static void write(Decision decision, Encoder out) throws IOException {
    out.writeEnum(decision.getType().ordinal());
    out.writeString(decision.getSegment());
    out.writeLong(decision.getPeriodStart().toEpochMilli());
    if (isPresent(decision.getSequence(), out)) {
      out.writeLong(decision.getSequence());
    }
    out.writeString(decision.getImpressionId());
    out.writeLong(decision.getTimestamp().toEpochMilli());
    out.writeDouble(decision.getWeight());
    if (isPresent(decision.getAdvertiser(), out)) {
      out.writeString(decision.getAdvertiser());
    }
    if (isPresent(decision.getValue(), out)) {
      out.writeDouble(decision.getValue());
    }
    if (isPresent(decision.getReplacedBy(), out)) {
      out.writeString(decision.getReplacedBy());
    }
    if (isPresent(decision.getReason(), out)) {
      out.writeEnum(decision.getReason().ordinal());
    }
  }

  /** Writes the branch of a union with null. */
  private static boolean isPresent(@Nullable Object value, Encoder out) throws IOException {
    out.writeIndex(value == null ? 0 : 1);
    return value != null;
  }
}
