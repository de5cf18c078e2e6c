package io.admatch.formats.internal.events;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Warns of a renewal that is published while the order's flight is still running, and so stops that
 * flight.
 */
public final class EarlyRenewals {
  private static final int MOST_NAMED = 8;

  private EarlyRenewals() {}

  public static String warning(String segment, RosterChange change, ZoneId zone) {
    return "The renewal of %s in %s stops its running flight, which would have ended at %s. An order has one row, so unless that flight has met its goal, publish the old row again and the renewal after that time, or give the renewal a name of its own."
        .formatted(
            Texts.quote(change.advertiser()),
            Texts.quote(segment),
            Texts.time(requireNonNull(change.before()).end(), zone));
  }

  /** The warnings for the first few early renewals of a roster. */
  public static List<Note> in(RosterHistory roster, ZoneId zone) {
    List<Note> notes = new ArrayList<>();
    for (List<RosterHistory.Version> versions : roster.versions()) {
      for (int i = 1; i < versions.size(); i++) {
        RosterHistory.Version next = versions.get(i);
        RosterChange change =
            new RosterChange(next.orderId(), versions.get(i - 1).terms(), next.terms());
        if (change.stopsRunningFlight(next.time())) {
          notes.add(Note.warning(warning(next.segment(), change, zone)));
        }
      }
    }
    if (notes.size() <= MOST_NAMED) {
      return notes;
    }
    Note rest =
        Note.warning(
            "Further renewals stop a running flight too (%d of them)."
                .formatted(notes.size() - MOST_NAMED));
    return Stream.concat(notes.stream().limit(MOST_NAMED), Stream.of(rest)).toList();
  }
}
