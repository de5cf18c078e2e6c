package io.admatch.formats.internal.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The separators of a table's cells, from the least to the most likely to be part of a value. If
 * two fit a file equally well, the earlier one wins.
 */
enum Delimiter {
  TAB('\t'),
  /** Hive's default separator. */
  CONTROL_A('\u0001'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  CARET('^'),
  SPACES(' ');

  private static final Pattern RUN_OF_SPACES = Pattern.compile("(\"[^\"]*+\")|[ \\t]++");

  private final char separator;

  Delimiter(char separator) {
    this.separator = separator;
  }

  /** Splits a row into trimmed cells. Returns an empty list if text follows a closing quote. */
  List<String> split(String row) {
    String text =
        this == SPACES
            ? RUN_OF_SPACES
                .matcher(row.strip())
                .replaceAll(match -> match.group(1) == null ? " " : "$1")
            : row;
    List<String> cells = new ArrayList<>();
    if (text.indexOf('"') < 0) {
      // Nearly every row of a log has no quotes, and splitting it by hand is several times faster
      // than the CSV library.
      int start = 0;
      for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
        cells.add(Texts.trim(text.substring(start, end)));
        start = end + 1;
      }
      cells.add(Texts.trim(text.substring(start)));
      return cells;
    }
    try (var reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .ofCsvRecord(text)) {
      return reader.stream()
          .flatMap(parsed -> parsed.getFields().stream())
          .map(Texts::trim)
          .toList();
    } catch (CsvParseException | IOException misplacedQuote) {
      return List.of();
    }
  }

  /** Whether a quoted cell is still open at the end of the text. */
  boolean endsInQuotes(String text) {
    if (text.indexOf('"') < 0) {
      return false;
    }
    boolean quoted = false;
    boolean mayOpen = true;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && (quoted || mayOpen)) {
        // After a closing quote, another one is the second half of an escape.
        quoted = !quoted;
        mayOpen = true;
      } else if (!quoted) {
        mayOpen = c == separator || (mayOpen && c == ' ');
      }
    }
    return quoted;
  }
}
