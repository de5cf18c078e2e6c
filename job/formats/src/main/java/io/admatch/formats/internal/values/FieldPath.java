package io.admatch.formats.internal.values;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Where a value sits in a record: a name, a column number from 1, or a path such as {@code
 * user.scores[0].ctr}. Names match in any case and spelling: {@code Value per click} is {@code
 * valuePerClick}.
 */
public final class FieldPath {
  private static final Pattern STEP = Pattern.compile("[.\\[\\]]+");

  private final String text;
  private final List<FieldPath> steps;
  private final int column;
  private final String letters;

  public FieldPath(String text) {
    this.text = text;
    this.letters = lettersOf(text);
    this.steps =
        STEP.matcher(text).find()
            ? STEP.splitAsStream(text).filter(step -> !step.isEmpty()).map(FieldPath::new).toList()
            : List.of(this);
    this.column = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
  }

  /**
   * Whether a name is this path's text but for case, spaces and punctuation. Unlike {@link
   * #sameName} it allocates nothing, because every row is searched for the optional fields that it
   * lacks.
   */
  public boolean matches(String name) {
    int matched = 0;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (Character.isLetterOrDigit(c)
          && (matched == letters.length()
              || letters.charAt(matched++) != Character.toLowerCase(c))) {
        return false;
      }
    }
    return matched > 0 && matched == letters.length();
  }

  /**
   * The parts of a nested path: {@code a.b[0]} has a, b and 0. A plain name is its own only step.
   */
  public List<FieldPath> steps() {
    return steps;
  }

  /** The column number from 1, or 0 if this is a name. */
  public int column() {
    return column;
  }

  /** Whether two names are the same but for case, spaces and punctuation. */
  public static boolean sameName(String one, String other) {
    String letters = lettersOf(one);
    return !letters.isEmpty() && letters.equals(lettersOf(other));
  }

  /** A name in lower case, without spaces and punctuation. */
  public static String lettersOf(String name) {
    StringBuilder letters = new StringBuilder(name.length());
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        letters.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    return letters.toString();
  }

  /**
   * The name that this path's column has in a source, or the path itself if it is not among them.
   */
  public String nameAmong(List<String> columns) {
    if (column() > 0 && column() <= columns.size()) {
      return columns.get(column() - 1);
    }
    return columns.contains(toString())
        ? toString()
        : columns.stream().filter(this::matches).findFirst().orElse(toString());
  }

  @Override
  public String toString() {
    return text;
  }
}
