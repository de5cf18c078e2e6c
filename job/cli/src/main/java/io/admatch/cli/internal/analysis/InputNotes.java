package io.admatch.cli.internal.analysis;

import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Collects the notes for the user on how a roster and its traffic were read, and on where they do
 * not fit each other.
 */
public final class InputNotes {
  public static final String SEE_CHECK =
      "To see how each order was understood, run admatch check with the same --advertisers.";

  private InputNotes() {}

  /** Returns all notes. Call this once the recording has been read through. */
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
   * Returns the notes as lines of text. If the roster has notes or does not fit the traffic, a last
   * line recommends the {@code check} command.
   */
  public static List<String> withAdvice(
      RosterFile roster, Recording traffic, List<Note> mismatches) {
    Stream<String> advice =
        roster.notes().isEmpty() && mismatches.isEmpty() ? Stream.of() : Stream.of(SEE_CHECK);
    return Stream.concat(of(roster, traffic, mismatches).stream().map(Note::toString), advice)
        .toList();
  }
}
