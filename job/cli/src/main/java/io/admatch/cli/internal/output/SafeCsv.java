package io.admatch.cli.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Writes CSV that is safe to open in a spreadsheet. */
final class SafeCsv {
  /** What a spreadsheet would run as a formula, or take for its own mark of text. */
  private static final Pattern FORMULA_START =
      Pattern.compile("[\\t\\r\\n']|[\\s\\h]*[=+\\-@\uff1d\uff0b\uff0d\uff20]");

  /** The same after a character at which some locales split a row instead of at commas. */
  private static final Pattern FORMULA_INSIDE =
      Pattern.compile("([;\\t\\r\\n])(?=[\\s\"]*[=+\\-@])");

  private SafeCsv() {}

  static CsvWriter writer(OutputStream out) {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  static String asText(String name) {
    return (FORMULA_START.matcher(name).lookingAt() ? "'" : "")
        + FORMULA_INSIDE.matcher(name).replaceAll("$1'");
  }
}
