package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an {@code .xlsx} workbook, with the values that its author sees. */
final class WorkbookReader implements RowReader, Row {
  private final ReadableWorkbook workbook;
  private final Numbers numbers;
  private final SheetTable table;
  private final SheetRows rows;

  /** Opens the named sheet or, if {@code sheet} is null, the sheet that has the wanted columns. */
  WorkbookReader(Path file, @Nullable String sheet, FileFormat format, WantedFields wanted)
      throws IOException {
    numbers = format.mapping().numbers();
    workbook = Workbooks.open(file);
    try {
      table = SheetTable.choose(file, workbook, sheet, format.header(), wanted);
      rows =
          Workbooks.call(
              () ->
                  new SheetRows(
                      table.sheet(), table.markup(), new CellValues(workbook.isDate1904())));
      for (int row = 0; row < table.rowsAbove(); row++) {
        advance();
      }
    } catch (IOException e) {
      workbook.close();
      throw e;
    }
  }

  @Override
  public boolean advance() throws IOException {
    return Workbooks.call(rows::advance);
  }

  @Override
  public long line() {
    return rows.line();
  }

  @Override
  public Row row() {
    return this;
  }

  @Override
  public @Nullable Object get(FieldPath path) throws BadRecordException {
    Object value = table.header().cell(rows.cells(), path);
    if (value instanceof CellValues.Unusable cell) {
      throw new BadRecordException(
          RejectionReason.UNDECODABLE, path + " " + Texts.quote(cell) + " " + cell.why(), path);
    }
    return value;
  }

  @Override
  public byte[] original() {
    return new JsonEvents()
        .encode(
            rows.cells().stream()
                .map(cell -> cell instanceof CellValues.Unusable ? cell.toString() : cell)
                .toList());
  }

  @Override
  public boolean has(FieldPath path) {
    return table.header().has(path);
  }

  @Override
  public Collection<String> columns() {
    return table.header().names();
  }

  @Override
  public int columnOf(FieldPath path) {
    return table.header().columnOf(path);
  }

  @Override
  public boolean isSheet() {
    return true;
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public List<Note> notes() {
    List<String> others =
        workbook
            .getSheets()
            .filter(sheet -> sheet.getIndex() != table.sheet().getIndex())
            .map(sheet -> sheet.getName())
            .toList();
    Note read =
        Note.of(
            "Sheet "
                + Texts.quote(table.sheet().getName())
                + " was read"
                + (others.isEmpty()
                    ? "."
                    : "; the workbook also has " + Texts.firstFew(others) + "."));
    return Stream.concat(Stream.of(read), rows.warnings().stream()).toList();
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }
}
