package io.admatch.cli.internal.analysis;

import io.admatch.formats.internal.values.FieldPath;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds names that were probably meant to be the same, so that a warning can suggest the right
 * spelling.
 */
final class Spellings {
  private static final Pattern PADDING_ZEROS = Pattern.compile("^0+(?=\\d+$)|(?<=\\d)\\.0+$");

  private Spellings() {}

  /** The candidate that a name is most likely a misspelling of. */
  static Optional<String> nearest(String name, Collection<String> candidates) {
    return candidates.stream()
        .filter(other -> normalized(name).equals(normalized(other)) || isNear(name, other))
        .min(
            Comparator.comparing((String other) -> !normalized(name).equals(normalized(other)))
                .thenComparing(Comparator.naturalOrder()));
  }

  /**
   * Strips a name of case, accents and punctuation, and a numeric code of the zeros that a
   * spreadsheet adds or drops.
   */
  static String normalized(String name) {
    String bare =
        PADDING_ZEROS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
    String letters = FieldPath.lettersOf(bare);
    return letters.isEmpty() ? name : letters;
  }

  /**
   * Whether two names differ only in case, punctuation or a letter or two. Names that differ in a
   * digit are taken to be different on purpose.
   */
  private static boolean isNear(String one, String other) {
    String first = FieldPath.lettersOf(one);
    String second = FieldPath.lettersOf(other);
    int shorter = Math.min(first.length(), second.length());
    int front = 0;
    int back = 0;
    while (front < shorter && first.charAt(front) == second.charAt(front)) {
      front++;
    }
    while (front + back < shorter
        && first.charAt(first.length() - 1 - back) == second.charAt(second.length() - 1 - back)) {
      back++;
    }
    String differing =
        first.substring(front, first.length() - back)
            + second.substring(front, second.length() - back);
    int longest = Math.max(first.length(), second.length()) - front - back;
    return shorter > 0
        && longest <= Math.min(2, shorter / 3)
        && differing.chars().noneMatch(Character::isDigit);
  }
}
