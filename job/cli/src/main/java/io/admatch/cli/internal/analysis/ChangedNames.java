package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Warns of roster changes that miss their order. A misspelled row would add a second order, and
 * both would be billed.
 */
public final class ChangedNames {
  private static final int MOST_NOTES = 8;

  private ChangedNames() {}

  private record Name(String segment, String id) {
    Name normalized() {
      return new Name(Spellings.normalized(segment), Spellings.normalized(id));
    }

    @Override
    public String toString() {
      return Texts.quote(id) + " in " + Texts.quote(segment);
    }
  }

  public static List<Note> warnings(RosterFile roster) {
    if (roster.changes().isEmpty()) {
      return List.of();
    }
    Set<Name> known = new HashSet<>();
    Map<Name, Name> byNormalized = new HashMap<>();
    roster
        .segments()
        .forEach(
            (segment, orders) -> {
              for (Advertiser order : orders) {
                Name name = new Name(segment, order.id());
                known.add(name);
                byNormalized.putIfAbsent(name.normalized(), name);
              }
            });
    List<Note> notes = new ArrayList<>();
    for (RosterHistory.Version change : roster.changes()) {
      Name name = new Name(change.segment(), change.orderId());
      if (!known.add(name) || notes.size() == MOST_NOTES) {
        continue;
      }
      Name similar = byNormalized.putIfAbsent(name.normalized(), name);
      if (similar != null) {
        notes.add(
            Note.warning(
                "A change names %s, which is spelled differently from %s, and so is another order."
                    .formatted(name, similar)));
      } else if (change.terms() == null && !roster.segments().isEmpty()) {
        notes.add(Note.warning("A change removes %s, which is not on the roster.".formatted(name)));
      }
    }
    return notes;
  }
}
