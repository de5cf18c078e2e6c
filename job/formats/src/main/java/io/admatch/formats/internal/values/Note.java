package io.admatch.formats.internal.values;

/**
 * A message that tells the user how some input was read.
 *
 * @param isWarning whether the user may well have meant something else
 */
public record Note(String text, boolean isWarning) {
  public static Note of(String text) {
    return new Note(text, false);
  }

  public static Note warning(String text) {
    return new Note(text, true);
  }

  public Note about(String file) {
    return new Note(file + ": " + text, isWarning);
  }

  @Override
  public String toString() {
    return isWarning ? "Warning: " + text : text;
  }
}
