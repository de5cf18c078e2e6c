package io.admatch.formats.internal.readers;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.encoding.JsonEvents;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.values.Numbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheet of a workbook that has the most of the wanted columns, read by its cells' values. */
final class WorkbookReader implements RowReader, Row {
  private static final int HEADER_SEARCH_ROWS = 50;

  /** What a number format holds besides its codes: text, colours, conditions and padding. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");

  private static final Pattern DATE_CODES = Pattern.compile("[ymdhsYMDHS]");

  private final ReadableWorkbook workbook;
  private final Numbers numbers;
  private final Map<String, Boolean> isDateFormat = new HashMap<>();
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
  private String sheetName = "";
  private Header header = new Header(List.of());
  private List<Object> cells = List.of();
  private long line;

  WorkbookReader(Path file, FileFormat format, Wanted wanted) throws IOException {
    WorkbookLimits.check(file);
    numbers = format.mapping().numbers();
    workbook =
        Libraries.call(
            "workbook", () -> new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true)));
    try {
      Libraries.call("workbook", () -> chooseSheet(format.header(), wanted));
    } catch (IOException e) {
      workbook.close();
      throw e;
    }
  }

  private boolean chooseSheet(boolean headed, Wanted wanted) throws IOException {
    Sheet best = null;
    long headerLine = 0;
    long bestScore = -1;
    for (Sheet sheet :
        workbook
            .getSheets()
            .filter(each -> each.getVisibility() == SheetVisibility.VISIBLE)
            .toList()) {
      rows = sheet.openStream().iterator();
      for (int i = 0; i < HEADER_SEARCH_ROWS && advance(); i++) {
        Header candidate =
            headed
                ? new Header(cells.stream().map(Object::toString).toList())
                : Header.numbered(cells.size());
        long score = wanted.telling().stream().filter(candidate::has).count();
        if (score > bestScore) {
          best = sheet;
          bestScore = score;
          header = candidate;
          headerLine = headed ? line : 0;
        }
      }
    }
    if (best == null) {
      return false;
    }
    long above = headerLine;
    sheetName = best.getName();
    rows = best.openStream().filter(row -> row.getRowNum() > above).iterator();
    return true;
  }

  @Override
  public boolean advance() throws IOException {
    return Libraries.call(
        "workbook",
        () -> {
          while (rows.hasNext()) {
            var row = rows.next();
            line = row.getRowNum();
            cells = row.stream().map(this::valueOf).toList();
            if (cells.stream().anyMatch(cell -> !cell.equals(""))) {
              return true;
            }
          }
          return false;
        });
  }

  /**
   * A formula gives its saved result. An error, or a formula never worked out, is text that no
   * field takes for a number.
   */
  private Object valueOf(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return cell != null && cell.getFormula() != null ? "(a formula with no saved result)" : "";
    }
    if (!(value instanceof BigDecimal number)) {
      return value instanceof Boolean ? value : Texts.trim(value.toString());
    }
    if (isDate(cell)) {
      LocalDateTime time =
          LocalDate.of(
                  workbook.isDate1904() ? 1904 : 1899,
                  workbook.isDate1904() ? 1 : 12,
                  workbook.isDate1904() ? 1 : 30)
              .atStartOfDay()
              .plus(Duration.ofMillis(Math.round(number.doubleValue() * 86_400_000)));
      return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time;
    }
    double real = number.doubleValue();
    return real == Math.rint(real) && Math.abs(real) < 1e18
        ? (Object) number.longValue()
        : (Object) real;
  }

  private boolean isDate(Cell cell) {
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    String format = cell.getDataFormatString();
    // The built-in formats of dates and times, which a workbook need not spell out.
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 50 && id <= 58)
        || (format != null
            && isDateFormat.computeIfAbsent(
                format, code -> DATE_CODES.matcher(LITERALS.matcher(code).replaceAll("")).find()));
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public Row row() {
    return this;
  }

  @Override
  public @Nullable Object get(FieldPath path) throws BadRecordException {
    return header.cell(cells, path);
  }

  @Override
  public byte[] original() {
    return new JsonEvents().encode(cells);
  }

  @Override
  public boolean has(FieldPath path) {
    return header.has(path);
  }

  @Override
  public Collection<String> columns() {
    return header.names();
  }

  @Override
  public int columnOf(FieldPath path) {
    return header.columnOf(path);
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public List<String> notes() {
    return List.of("Sheet " + Texts.quote(sheetName) + " was read.");
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }
}
