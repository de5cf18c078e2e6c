package io.admatch.formats.internal.roster;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.text.Note;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.text.Vocabulary;
import io.admatch.formats.internal.values.Heading;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Names the columns of a roster that were not read, and warns of those that may decide a bill. */
public final class UnusedColumns {
  private UnusedColumns() {}

  public static List<Note> notes(Collection<String> names) {
    Map<Boolean, List<String>> byDoubt =
        names.stream().collect(Collectors.partitioningBy(UnusedColumns::mayDecide));
    List<Note> notes = new ArrayList<>();
    byDoubt.forEach(
        (mayDecide, some) -> {
          String list = some.stream().map(Texts::quote).collect(joining(", "));
          if (!some.isEmpty()) {
            notes.add(
                mayDecide
                    ? Note.warning(
                        "Not used, though named like terms of an order: "
                            + list
                            + ". The orders run as if without them; docs/sheets.md has the columns that are read.")
                    : Note.of("Not used: " + list + "."));
          }
        });
    return notes;
  }

  private static boolean mayDecide(String name) {
    ColumnNames.Meaning meaning = ColumnNames.meaningOf(name);
    return meaning != null
        ? meaning.field() != Vocabulary.Field.ADVERTISER
        : Heading.wordsOf(name).stream().anyMatch(Vocabulary.Word.TERM::is);
  }
}
