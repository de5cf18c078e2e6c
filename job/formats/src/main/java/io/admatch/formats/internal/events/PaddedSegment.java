package io.admatch.formats.internal.events;

import io.admatch.formats.internal.values.Texts;
import java.util.function.Predicate;

/**
 * Trims spaces from an impression's segment, so that {@code " sports"} in JSON or Avro finds the
 * orders of {@code "sports"}. A table's cells are already trimmed when they are read.
 */
public final class PaddedSegment {
  private PaddedSegment() {}

  public static boolean isPadded(String segment) {
    return !Texts.trim(segment).equals(segment);
  }

  /**
   * Trims the segment, unless the roster has it with the same spaces. Saved state may be keyed by
   * such a segment, so its name must not change.
   */
  public static Input.Traffic trim(Input.Traffic traffic, Predicate<String> inRoster) {
    String segment = traffic.segment();
    String trimmed = Texts.trim(segment);
    return trimmed.length() == segment.length() || trimmed.isEmpty() || inRoster.test(segment)
        ? traffic
        : traffic.inSegment(trimmed);
  }
}
