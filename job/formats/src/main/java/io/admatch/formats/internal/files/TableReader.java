package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV and other delimited text. A broken row is rejected without harm to the rows around it.
 */
final class TableReader extends LineReader implements Row {
  private static final int MAX_LINES_IN_ROW = 100;
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\\"]");

  private final TableLayout table;
  private final Numbers numbers;

  private List<String> cells = List.of();
  private boolean unclosedQuote;

  TableReader(LineSplitter lines, TableLayout table, FileFormat format, WantedFields wanted)
      throws IOException {
    super(lines);
    this.table = table;
    List<String> samples = new ArrayList<>();
    List<FieldPath> numeric = wanted.numeric(table.names());
    for (String line : lines.sample()) {
      List<String> row = table.delimiter().split(line);
      for (FieldPath path : numeric) {
        table.header().columnsOf(path).stream()
            .filter(column -> column <= row.size() && row.size() <= table.names().size())
            .forEach(column -> samples.add(row.get(column - 1)));
      }
    }
    boolean semicolons = table.delimiter() == Delimiter.SEMICOLON;
    this.numbers = Numbers.infer(format.mapping().decimal(), samples, semicolons);
    for (int i = 0; i < table.linesAbove(); i++) {
      if (requireNonNull(lines.next()).size > Limits.RECORD_BYTES) {
        throw new IOException("line " + (i + 1) + " is over the limit of 1 MiB");
      }
    }
  }

  @Override
  public boolean advance() throws IOException {
    while (super.advance()) {
      if (current.size > Limits.RECORD_BYTES) {
        return true;
      }
      String text = withDoubledQuotes(current.text);
      boolean open = table.delimiter().endsInQuotes(text);
      unclosedQuote = open && !joinContinuation();
      cells = table.delimiter().split(open ? current.text : text);
      if (unclosedQuote || cells.isEmpty() || !TableLayout.isEmpty(cells)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Rewrites quotes that are escaped with a backslash, as some exporters write them, to CSV's
   * doubled quotes. A row is rewritten only if it is broken as it stands and well-formed
   * afterwards.
   */
  private String withDoubledQuotes(String row) {
    if (row.indexOf('\\') < 0 || !row.contains("\\\"") || isClosedAndWhole(row)) {
      return row;
    }
    String doubled =
        ESCAPE.matcher(row).replaceAll(escape -> escape.group().endsWith("\"") ? "\"\"" : "\\\\");
    return isClosedAndWhole(doubled) ? doubled : row;
  }

  private boolean isClosedAndWhole(String row) {
    return !table.delimiter().endsInQuotes(row) && isWhole(row);
  }

  /** Takes in the following lines if they close a quoted cell and make one well-formed row. */
  private boolean joinContinuation() throws IOException {
    Deque<LineSplitter.Line> taken = new ArrayDeque<>();
    StringBuilder joined = new StringBuilder(current.text);
    long size = current.size;
    while (taken.size() < MAX_LINES_IN_ROW && size <= Limits.RECORD_BYTES) {
      LineSplitter.Line line = lines.next();
      if (line == null) {
        break;
      }
      taken.push(line);
      joined.append('\n').append(line.text);
      size += 1 + line.size;
      if (line.text.indexOf('"') >= 0 && !table.delimiter().endsInQuotes(joined.toString())) {
        String text = joined.toString();
        if (!isWhole(text) || couldBeRows(taken)) {
          break;
        }
        current = new LineSplitter.Line(current.number, text.getBytes(UTF_8), size, text);
        return true;
      }
    }
    taken.forEach(lines::pushBack);
    return false;
  }

  /**
   * Whether the lines that would be joined look like rows of their own. Without this check, two
   * stray quotes in one column would swallow all the rows between them.
   */
  private boolean couldBeRows(Deque<LineSplitter.Line> lastFirst) {
    return lastFirst.stream().skip(1).anyMatch(line -> isWhole(line.text))
        || Stream.of(current, lastFirst.getFirst())
            .allMatch(line -> isWhole(line.text.replace("\"", "")));
  }

  /** Whether a row has as many cells as the header. */
  private boolean isWhole(String row) {
    return table.delimiter().split(row).size() == table.names().size();
  }

  @Override
  public Row row() throws BadRecordException {
    Limits.checkRecordSize(current.size);
    if (unclosedQuote) {
      throw new BadRecordException(RejectionReason.UNDECODABLE, "a quote is never closed");
    }
    if (cells.isEmpty()) {
      throw new BadRecordException(RejectionReason.UNDECODABLE, "text follows a closing quote");
    }
    int width = table.names().size();
    // An extra cell may have shifted the others into the wrong columns. So may a missing cell, if
    // spaces are the delimiter.
    if (cells.size() > width
        ? !TableLayout.isEmpty(cells.subList(width, cells.size()))
        : cells.size() < width && table.delimiter() == Delimiter.SPACES) {
      throw new BadRecordException(
          RejectionReason.UNDECODABLE, "the row has " + cells.size() + " cells, not " + width);
    }
    return this;
  }

  @Override
  public @Nullable Object get(FieldPath path) throws BadRecordException {
    return table.header().cell(cells, path);
  }

  @Override
  public boolean has(FieldPath path) {
    return table.header().has(path);
  }

  @Override
  public Collection<String> columns() {
    return table.names();
  }

  @Override
  public int columnOf(FieldPath path) {
    return table.header().columnOf(path);
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }
}
