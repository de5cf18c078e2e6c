package io.admatch.formats.internal.mapping;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells the user which columns of a roster were not read, with a warning for any that may affect a
 * bill.
 */
public final class UnusedColumns {
  private UnusedColumns() {}

  /** Whether a value looks like one of an order's terms, as "Paused", "CPC" or "weekly" do. */
  public static boolean looksLikeTerm(String value) {
    return Stream.of(
            Word.STOPPED,
            Word.FINISHED,
            Word.PER_THOUSAND,
            Word.PER_CLICK,
            Word.DAILY,
            Word.OTHER_KIND)
        .anyMatch(word -> word.is(value));
  }

  /**
   * Returns a warning for the unread columns that may hold terms, and a plain note for the rest.
   *
   * @param names the columns that were not read
   * @param withTermValues the columns that get the warning for their values, whatever their names
   */
  public static List<Note> notes(Collection<String> names, Set<String> withTermValues) {
    Map<Boolean, List<String>> byMayHoldTerms =
        names.stream()
            .collect(
                Collectors.partitioningBy(
                    name -> withTermValues.contains(name) || mayHoldTerms(name)));
    List<Note> notes = new ArrayList<>();
    byMayHoldTerms.forEach(
        (mayHoldTerms, some) -> {
          String list = some.stream().map(Texts::quote).collect(joining(", "));
          if (!some.isEmpty()) {
            notes.add(
                mayHoldTerms
                    ? Note.warning(
                        "Not used, though they look like terms of an order: "
                            + list
                            + ". The orders run as if without them; docs/sheets.md has the columns that are read.")
                    : Note.of("Not used: " + list + "."));
          }
        });
    return notes;
  }

  private static boolean mayHoldTerms(String name) {
    ColumnNames.Meaning meaning = ColumnNames.meaningOf(name);
    return meaning != null
        ? meaning.field() != Vocabulary.Field.ADVERTISER
        : Heading.wordsOf(name).stream().anyMatch(Word.TERM::is);
  }
}
