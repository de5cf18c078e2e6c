package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a few warnings on the targeted tags that no impression had, with the likeliest mistakes
 * first.
 */
final class TargetingNotes {
  private static final int MOST_LINES = 8;
  private static final int MOST_IN_A_LINE = 4;

  private static final Comparator<UnseenTag> LIKELIEST_MISTAKE =
      Comparator.comparing((UnseenTag tag) -> tag.nearest() == null)
          .thenComparing(tag -> !tag.excluded())
          .thenComparing(UnseenTag::segment)
          .thenComparing(UnseenTag::key)
          .thenComparing(tag -> requireNonNullElse(tag.value(), ""));

  /**
   * What one warning is about: the missing values of a key, or if the key is null the segment's
   * missing keys.
   */
  private record Line(String segment, @Nullable String key) {}

  private TargetingNotes() {}

  static List<Note> of(List<UnseenTag> unseen, Function<String, TagCensus> census) {
    Map<Line, List<UnseenTag>> lines =
        unseen.stream()
            .sorted(LIKELIEST_MISTAKE)
            .collect(
                groupingBy(
                    tag -> new Line(tag.segment(), tag.value() == null ? null : tag.key()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<Note> notes = new ArrayList<>();
    lines.entrySet().stream()
        .limit(MOST_LINES)
        .forEach(
            line ->
                notes.add(
                    note(line.getKey(), line.getValue(), census.apply(line.getKey().segment()))));
    if (lines.size() > MOST_LINES
        || lines.values().stream().anyMatch(tags -> tags.size() > MOST_IN_A_LINE)) {
      notes.add(
          Note.of(
              "admatch check --json lists all "
                  + Figures.count(unseen.size())
                  + " keys and values that never came."));
    }
    return notes;
  }

  private static Note note(Line line, List<UnseenTag> tags, TagCensus census) {
    Set<String> seen = census.seen(line.key());
    return Note.warning(
        "No impression in %s has %s %s%s.%s"
            .formatted(
                Texts.quote(line.segment()),
                line.key() == null ? "the key" : Texts.printable(line.key(), 60),
                tags.stream()
                    .limit(MOST_IN_A_LINE)
                    .map(TargetingNotes::describe)
                    .collect(joining(", ")),
                tags.size() > MOST_IN_A_LINE
                    ? " and " + Figures.count(tags.size() - MOST_IN_A_LINE) + " more"
                    : "",
                tags.stream().allMatch(tag -> tag.nearest() != null)
                    ? ""
                    : seen.isEmpty()
                        ? " None has any tag; --field tags=NAME+NAME makes tags of columns."
                        : " Seen: " + Texts.firstFew(seen) + "."));
  }

  private static String describe(UnseenTag tag) {
    String name = requireNonNullElse(tag.value(), tag.key());
    return "%s (%s by %s%s%s)"
        .formatted(
            Texts.quote(name),
            tag.excluded() ? "excluded" : "wanted",
            tag.orders().size() == 1
                ? Texts.quote(tag.orders().get(0))
                : Figures.count(tag.orders().size(), "order"),
            tag.nearest() == null ? "" : "; nearest seen: " + Texts.quote(tag.nearest()),
            tag.value() != null && name.matches("(?is).*([,;]| or ).*")
                ? "; several values are joined by |"
                : "");
  }
}
