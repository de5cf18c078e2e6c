package io.admatch.cli.internal.analysis;

import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that there is to say of how a roster and its traffic were read, and where they miss each
 * other.
 */
public final class InputNotes {
  public static final String SEE_CHECK =
      "To see how each order was understood, run admatch check with the same --advertisers.";

  private InputNotes() {}

  /** Call this once the recording has been read through. */
  public static List<Note> of(RosterFile roster, Recording traffic, List<Note> mismatches) {
    List<Note> notes = new ArrayList<>(roster.notes());
    notes.addAll(traffic.notes());
    if (!traffic.currencies().areMixed()
        && roster.currencies().and(traffic.currencies()).areMixed()) {
      notes.add(
          Note.warning(
              "The orders' rates are in %s and the exchange's prices in %s, and they are compared as they are. Convert them to one currency."
                  .formatted(roster.currencies(), traffic.currencies())));
    }
    notes.addAll(mismatches);
    return notes;
  }

  /**
   * The same as lines, which end with a pointer to check if the roster was not plainly understood.
   */
  public static List<String> withAdvice(
      RosterFile roster, Recording traffic, List<Note> mismatches) {
    Stream<String> advice =
        roster.notes().isEmpty() && mismatches.isEmpty() ? Stream.of() : Stream.of(SEE_CHECK);
    return Stream.concat(of(roster, traffic, mismatches).stream().map(Note::toString), advice)
        .toList();
  }
}
