package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.mapping.ImpressionMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.readers.FileFormat;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.readers.Wanted;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.schema.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one file of a recording: each row becomes an impression or a rejection. */
final class ImpressionFile implements Closeable {
  private final DataFile file;
  private final RowReader reader;
  private final ImpressionMapper mapper;
  private final long now;

  /** What goes before a line number to make an id; null if the file has ids. */
  private final @Nullable String idPrefix;

  private final boolean hasTimes;
  private @Nullable String firstFault;
  private boolean hasImpressions;

  ImpressionFile(DataFile file, String idPrefix, FileFormat format, long now) throws IOException {
    Mapping mapping = format.mapping();
    if (!format.header() && Mapping.IMPRESSION_FIELDS.stream().noneMatch(mapping::isRemapped)) {
      for (String field : Mapping.IMPRESSION_FIELDS) {
        mapping = mapping.withDefault(field, "" + (Mapping.IMPRESSION_FIELDS.indexOf(field) + 1));
      }
    }
    this.file = file;
    this.now = now;
    this.reader = file.open(format, wanted(mapping));
    this.mapper = new ImpressionMapper(mapping, reader.numbers());
    this.idPrefix = reader.has(mapping.path("id")) ? null : idPrefix;
    this.hasTimes = reader.has(mapping.path("timestamp"));
    int weightColumn = reader.columnOf(mapping.path("weight"));
    if (format.header()
        && weightColumn > 0
        && List.copyOf(reader.columns()).get(weightColumn - 1).matches("[\\d.,]+([eE].?\\d+)?%?")) {
      reader.close();
      throw new UnusableInputException(
          file.name() + ": the header looks like data; if there is none, add --no-header");
    }
  }

  private static Wanted wanted(Mapping mapping) {
    List<FieldPath> required = new ArrayList<>(List.of(mapping.path("weight")));
    if (mapping.segment() == null || mapping.isRemapped("segment")) {
      required.addAll(mapping.segmentPaths());
    }
    Stream.of("id", "timestamp")
        .filter(mapping::isRemapped)
        .forEach(field -> required.add(mapping.path(field)));
    return new Wanted(required, List.of(mapping.path("weight")));
  }

  /** Returns the next row's outcome, or null at the end. */
  @Nullable Input next() throws IOException {
    if (!reader.advance()) {
      if (firstFault != null && !hasImpressions) {
        throw new UnusableInputException(
            "no row can be read. %s; %s".formatted(firstFault, DataFile.describeColumns(reader)));
      }
      return null;
    }
    try {
      String lineId = idPrefix == null ? null : idPrefix + reader.line();
      Input arrival = mapper.map(reader.row(), lineId, hasTimes ? null : Instant.EPOCH, now);
      hasImpressions = true;
      return arrival;
    } catch (BadRecordException e) {
      if (e.fault() == Fault.AMBIGUOUS) {
        throw new UnusableInputException(file.describe(reader, e));
      }
      if (firstFault == null) {
        firstFault = file.describe(reader, e);
      }
      Rejection rejection = e.toRejection(reader.original(), reader.originalSize());
      rejection.setFile(file.name());
      rejection.setLine(reader.line());
      return new Input.Rejected(rejection);
    }
  }

  /** What was assumed about this file that the user should know. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (hasImpressions && idPrefix != null) {
      notes.add("There is no id column, so ids are line numbers.");
    }
    if (hasImpressions && !hasTimes) {
      notes.add(
          "There is no time column, so all impressions fall in one period"
              + " (--field timestamp=NAME names one).");
    }
    reader.encodingNote().ifPresent(notes::add);
    return notes;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
