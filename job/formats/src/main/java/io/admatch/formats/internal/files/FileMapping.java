package io.admatch.formats.internal.files;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.values.Times;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Fits the user's mapping to one file, where it was plainly meant for another. */
final class FileMapping {
  /** Opens the file under a mapping. */
  interface Opener {
    RowReader open(Mapping mapping) throws IOException;
  }

  private final Opener opener;
  private final Consumer<String> onNote;

  FileMapping(Opener opener, Consumer<String> onNote) {
    this.opener = opener;
    this.onNote = onNote;
  }

  /**
   * Drops the paths if the file is one that {@code record} wrote, whose fields have their own names
   * already.
   *
   * @param recorded the fields that every such file starts with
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
        "The fields have admatch's own names, as in a recording, so --field was not applied.");
    return mapping.withFields(Map.of());
  }

  /**
   * Drops a time format that none of the file's times fits, if some time can be read by its shape.
   */
  Mapping withoutFormatIfNoTimeFits(Mapping mapping, Function<RowReader, List<FieldPath>> timesIn)
      throws IOException {
    if (mapping.timeFormat() == null) {
      return mapping;
    }
    Times asTold = mapping.times();
    Times byShape = mapping.withTimeFormat(null).times();
    boolean shaped = false;
    try (RowReader reader = opener.open(mapping)) {
      List<FieldPath> paths = timesIn.apply(reader);
      while (!paths.isEmpty() && reader.advance()) {
        for (FieldPath path : paths) {
          if (fits(asTold, reader, path)) {
            return mapping;
          }
          shaped = shaped || fits(byShape, reader, path);
        }
      }
    }
    if (!shaped) {
      return mapping;
    }
    onNote.accept(
        "No time fits the format "
            + Texts.quote(mapping.timeFormat())
            + ", so times were read by their shape.");
    return mapping.withTimeFormat(null);
  }

  private static boolean fits(Times times, RowReader reader, FieldPath path) {
    try {
      Object value = reader.row().get(path);
      return value != null && times.read(value) >= 0;
    } catch (BadRecordException e) {
      // A number in the wrong unit is an error to show, and no reason to guess another.
      return e.fault() == Fault.FUTURE_TIMESTAMP;
    }
  }
}
