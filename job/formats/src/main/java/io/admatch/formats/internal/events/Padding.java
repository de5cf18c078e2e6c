package io.admatch.formats.internal.events;

import io.admatch.formats.internal.values.Texts;
import java.util.function.Predicate;

/** Lets a segment with spaces round it find its roster, as a table's cell does. */
public final class Padding {
  private Padding() {}

  public static boolean isPadded(String segment) {
    return !Texts.trim(segment).equals(segment);
  }

  /**
   * Trims the segment, unless the roster has it as written, in which case it may key saved state.
   */
  public static Input.Arrival trim(Input.Arrival arrival, Predicate<String> inRoster) {
    String segment = arrival.segment();
    String trimmed = Texts.trim(segment);
    return trimmed.length() == segment.length() || trimmed.isEmpty() || inRoster.test(segment)
        ? arrival
        : new Input.Arrival(trimmed, arrival.offer(), arrival.place());
  }
}
