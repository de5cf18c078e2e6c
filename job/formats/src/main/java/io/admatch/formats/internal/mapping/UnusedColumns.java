package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user which columns of a roster were not read, with a warning for any that may affect a
 * bill.
 */
public final class UnusedColumns {
  /** The words that leave a name such as "Impressions delivered to date" a reported figure. */
  private static final String BESIDE_REPORTED =
      "(?i)impressions|imps|clicks|total|net|gross|count|last|at|on|by|to|so|far|date|time|timestamp|today|yesterday|ad|server|\\d+";

  /** The words that keep a name such as "Max number" from being a label. */
  private static final String OF_A_LIMIT = "(?i)goal|cap|limit|max|maximum|min|minimum|daily";

  private final Set<String> names;
  private final Set<String> withTermWords = new HashSet<>();
  private final Set<String> withQuantities = new HashSet<>();
  private final Set<String> withGuarantees = new HashSet<>();

  /** Takes the names of the columns that are not read. */
  public UnusedColumns(Collection<String> names) {
    this.names = new LinkedHashSet<>(names);
  }

  /** Adds the columns that only later rows of a JSON file have. */
  public void addNames(Collection<String> unread) {
    names.addAll(unread);
  }

  /** Looks at one row's values in these columns, and returns whether the notes may have changed. */
  public boolean observe(Function<FieldPath, Object> row) {
    int before = findings();
    for (String name : names) {
      if (!withTermWords.contains(name) || fieldOf(name) == Field.LINE_ITEM_TYPE) {
        observe(name, row.apply(new FieldPath(name)));
      }
    }
    return findings() > before;
  }

  private int findings() {
    return withTermWords.size() + withQuantities.size() + withGuarantees.size();
  }

  private void observe(String name, Object value) {
    if (fieldOf(name) == Field.LINE_ITEM_TYPE
        && (Word.STANDARD.is(value) || Word.SPONSORSHIP.is(value))) {
      withGuarantees.add(name);
    } else if (TermValues.isATermsWord(value)) {
      withTermWords.add(name);
    } else if (!withQuantities.contains(name) && TermValues.isAQuantity(value)) {
      withQuantities.add(name);
    }
  }

  /** Returns a warning for the columns that may hold terms, and a plain note for the rest. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    withGuarantees.stream()
        .sorted()
        .forEach(
            name ->
                notes.add(
                    Note.warning(
                        Texts.quote(name)
                            + " has guaranteed line items, but is not read, so they are not protected. Add --line-item-types to make Standard and Sponsorship line items reservations, which changes their bills.")));
    Map<Boolean, List<String>> byMayHoldTerms =
        names.stream()
            .filter(name -> !withGuarantees.contains(name))
            .collect(Collectors.partitioningBy(this::mayHoldTerms));
    List<String> harmless = requireNonNull(byMayHoldTerms.get(false));
    List<String> doubtful = requireNonNull(byMayHoldTerms.get(true));
    if (!harmless.isEmpty()) {
      notes.add(Note.of("Not used: " + listOf(harmless) + "."));
    }
    if (!doubtful.isEmpty()) {
      notes.add(
          Note.warning(
              "Not used, though they look like terms of an order: %s. The orders run as if without them. Read such a column with --field 'FIELD=%s', where docs/sheets.md lists the fields, or say that it changes no bill with --ignore-column '%2$s'. No field takes hours or a zone: give hours as tags, and a zone with --zone or in the dates."
                  .formatted(listOf(doubtful), Texts.printable(doubtful.get(0), 60))));
    }
    return notes;
  }

  private static String listOf(List<String> names) {
    return names.stream().map(Texts::quote).collect(joining(", "));
  }

  private boolean mayHoldTerms(String name) {
    Field field = fieldOf(name);
    List<String> words = Heading.wordsOf(name);
    if (field != null && field != Field.LINE_ITEM_TYPE) {
      return field != Field.ADVERTISER;
    }
    boolean isReported =
        words.stream().anyMatch(Word.REPORTED::is)
            && Heading.of(name).words().stream()
                .allMatch(word -> Word.REPORTED.is(word) || word.matches(BESIDE_REPORTED));
    return withTermWords.contains(name)
        || (!isReported
            && ((withQuantities.contains(name) && !isALabel(name))
                || words.stream().anyMatch(Word.TERM::is)));
  }

  /** A name such as Debezium's __lsn is metadata. */
  private static boolean isALabel(String name) {
    List<String> words = Heading.wordsOf(name);
    return words.isEmpty()
        || name.startsWith("__")
        || name.endsWith("#")
        || (Word.LABEL.is(words.get(words.size() - 1))
            && words.stream().noneMatch(word -> word.matches(OF_A_LIMIT)));
  }

  private static @Nullable Field fieldOf(String name) {
    ColumnNames.Meaning meaning = ColumnNames.meaningOf(name);
    return meaning == null ? null : meaning.field();
  }
}
