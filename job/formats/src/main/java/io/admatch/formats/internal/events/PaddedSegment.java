package io.admatch.formats.internal.events;

import io.admatch.formats.internal.values.Texts;
import java.util.function.Predicate;

/** Lets a segment with spaces round it find its roster, as a table's cell does. */
public final class PaddedSegment {
  private PaddedSegment() {}

  public static boolean isPadded(String segment) {
    return !Texts.trim(segment).equals(segment);
  }

  /**
   * Trims the segment, unless the roster has it as written, in which case it may key saved state.
   */
  public static Input.Impression trim(Input.Impression impression, Predicate<String> inRoster) {
    String segment = impression.segment();
    String trimmed = Texts.trim(segment);
    return trimmed.length() == segment.length() || trimmed.isEmpty() || inRoster.test(segment)
        ? impression
        : new Input.Impression(trimmed, impression.offer(), impression.place());
  }
}
