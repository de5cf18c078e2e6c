package io.admatch.cli.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Writes CSV that is safe to open in a spreadsheet. */
final class SafeCsv {
  /**
   * The start of a cell that a spreadsheet would run as a formula, or take for the apostrophe that
   * marks text.
   */
  private static final Pattern FORMULA_START =
      Pattern.compile("[\\t\\r\\n']|[\\s\\h]*[=+\\-@\uff1d\uff0b\uff0d\uff20]");

  /**
   * A separator inside a cell that is followed by the start of a formula. In some locales a
   * spreadsheet splits rows at these separators instead of at commas.
   */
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
