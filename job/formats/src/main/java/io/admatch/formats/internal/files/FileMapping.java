package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.WrittenDates;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Adjusts the user's mapping to one file, after a first look at the file. It drops field paths and
 * a time format that were plainly meant for other input, and finds out whether dates have the day
 * or the month first.
 */
final class FileMapping {
  /** Opens the file under a mapping. */
  interface Opener {
    RowReader open(Mapping mapping) throws IOException;
  }

  private static final int ROWS_WITHOUT_A_DATE = 1000;

  private final Opener opener;
  private final Consumer<Note> onNote;

  FileMapping(Opener opener, Consumer<Note> onNote) {
    this.opener = opener;
    this.onNote = onNote;
  }

  /**
   * Drops the {@code --field} paths if the file is one that {@code admatch record} wrote, since its
   * fields already have admatch's own names.
   *
   * @param fields the fields whose paths are checked against the file
   * @param recorded the fields that every recorded file starts with
   */
  Mapping withoutPathsIfRecorded(Mapping mapping, List<String> fields, List<String> recorded)
      throws IOException {
    List<FieldPath> paths =
        fields.stream()
            .filter(mapping::isRemapped)
            .flatMap(field -> mapping.pathsOf(field).stream())
            .toList();
    if (paths.isEmpty()) {
      return mapping;
    }
    try (RowReader reader = opener.open(mapping)) {
      List<String> columns = List.copyOf(reader.columns());
      int start = Collections.indexOfSubList(columns, recorded);
      // A recording may begin with a rejection, whose fields then come first.
      boolean isRecorded =
          reader.isJson()
              && (start == 0 || (start > 0 && columns.get(start - 1).equals("originalSize")));
      boolean byNumber = paths.stream().anyMatch(path -> path.column() > 0);
      if (!isRecorded || (!byNumber && paths.stream().allMatch(reader::has))) {
        return mapping;
      }
    }
    onNote.accept(
        Note.of(
            "The fields have admatch's own names, as in a recording, so --field was not applied."));
    return mapping.withFields(Map.of());
  }

  /**
   * Returns the mapping with a time format that fits the file.
   *
   * @param timesIn gives the fields of the file that hold times
   */
  Mapping withTimeFormat(Mapping mapping, Function<RowReader, List<FieldPath>> timesIn)
      throws IOException {
    Mapping fitted = withoutFormatIfNoTimeFits(mapping, timesIn);
    return fitted.timeFormat() == null ? withDayOrder(fitted, timesIn) : fitted;
  }

  /**
   * Sets day-first or month-first by the first date that has a day above 12. A date that
   * contradicts this is rejected later.
   */
  private Mapping withDayOrder(Mapping mapping, Function<RowReader, List<FieldPath>> timesIn)
      throws IOException {
    try (RowReader reader = opener.open(mapping)) {
      List<FieldPath> paths = timesIn.apply(reader);
      boolean hasNumericDate = false;
      for (int rows = 0;
          !paths.isEmpty() && (hasNumericDate || rows < ROWS_WITHOUT_A_DATE) && reader.advance();
          rows++) {
        for (FieldPath path : paths) {
          Object value = reader.valueOrBlank(path);
          hasNumericDate |= WrittenDates.isNumeric(value);
          String dayOrder = WrittenDates.dayOrderOf(value);
          if (dayOrder != null) {
            onNote.accept(
                Note.of(
                    "Dates were read " + dayOrder + ", as " + Texts.quote(value) + " has to be."));
            return mapping.withTimeFormat(dayOrder);
          }
        }
      }
    }
    return mapping;
  }

  /**
   * Drops a time format that none of the file's times fits, if some time can be read by its shape.
   */
  private Mapping withoutFormatIfNoTimeFits(
      Mapping mapping, Function<RowReader, List<FieldPath>> timesIn) throws IOException {
    if (mapping.timeFormat() == null) {
      return mapping;
    }
    Times byFormat = mapping.times();
    Times byShape = mapping.withTimeFormat(null).times();
    boolean anyFitsByShape = false;
    try (RowReader reader = opener.open(mapping)) {
      List<FieldPath> paths = timesIn.apply(reader);
      while (!paths.isEmpty() && reader.advance()) {
        for (FieldPath path : paths) {
          if (fits(byFormat, reader, path)) {
            return mapping;
          }
          anyFitsByShape =
              anyFitsByShape
                  || (fits(byShape, reader, path)
                      && !WrittenDates.isNumeric(reader.valueOrBlank(path)));
        }
      }
    }
    if (!anyFitsByShape) {
      return mapping;
    }
    onNote.accept(
        Note.of(
            "No time fits the format "
                + Texts.quote(mapping.timeFormat())
                + ", so times were read by their shape."));
    return mapping.withTimeFormat(null);
  }

  private static boolean fits(Times times, RowReader reader, FieldPath path) {
    try {
      Object value = reader.row().get(path);
      return value != null && times.read(value) >= 0;
    } catch (BadRecordException e) {
      // A time in the far future is a number in the wrong unit. The user should see that error, so
      // the format counts as fitting and is kept.
      return e.reason() == RejectionReason.FUTURE_TIMESTAMP;
    }
  }
}
