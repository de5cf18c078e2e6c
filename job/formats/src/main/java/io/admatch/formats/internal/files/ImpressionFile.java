package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import io.admatch.formats.internal.mapping.BeaconMapper;
import io.admatch.formats.internal.mapping.ImpressionMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one file of a recording: each row becomes impressions, a beacon or rejections. */
final class ImpressionFile implements Closeable {
  private final ImpressionLayout layout;
  private final Mapping mapping;
  private final RowReader reader;
  private final ImpressionMapper mapper;
  private final BeaconMapper beacons;
  private final TotalRow totals;
  private final long now;

  /**
   * The text that goes before a line number to make an id, such as "2:" for the second file. It is
   * null if the file has ids.
   */
  private final @Nullable String idPrefix;

  private final boolean hasTimes;
  private final Deque<Input> pending = new ArrayDeque<>();
  private final List<Note> notes = new ArrayList<>();
  private final RemarkRows remarks = new RemarkRows();

  /**
   * The rejections of rows that may be remarks below a sheet's table. They are emitted only if
   * another row of the table follows.
   */
  private final List<Input> heldRejections = new ArrayList<>();

  /** Whether the reader is already on a row that has not been read. */
  private boolean hasUnreadRow;

  private @Nullable String firstFault;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  ImpressionFile(ImpressionLayout layout, String idPrefix, long now, Currencies currencies)
      throws IOException {
    this.layout = layout;
    this.mapping = layout.format().mapping();
    this.now = now;
    this.reader = layout.open();
    this.mapper =
        new ImpressionMapper(
            mapping, reader.numbers(), List.copyOf(reader.columns()), currencies::add);
    this.beacons = new BeaconMapper(mapping, List.copyOf(reader.columns()));
    this.totals =
        new TotalRow(
            List.of(mapping.path("id"), mapping.segmentPaths().get(0), new FieldPath("1")),
            List.of(mapping.path("weight")),
            reader.numbers());
    this.idPrefix = reader.has(mapping.path("id")) ? null : idPrefix;
    this.hasTimes =
        reader.has(mapping.path("timestamp"))
            || (layout.bidRequests() != null && mapping.isRemapped("timestamp"));
  }

  /** Returns the next impression or rejection, or null at the end of the file. */
  @Nullable Input next() throws IOException {
    while (pending.isEmpty() && (hasUnreadRow || reader.advance())) {
      hasUnreadRow = false;
      readRow();
    }
    if (pending.isEmpty() && firstFault != null && latest < earliest) {
      throw new UnusableInputException(
          "no row can be read. %s; %s".formatted(firstFault, DataFile.describeColumns(reader)));
    }
    return pending.poll();
  }

  private void readRow() throws IOException {
    boolean isTotal = false;
    try {
      Row row = reader.row();
      if (beacons.isBeacon(row)) {
        accept(noted(beacons.map(row, null, now)));
      } else if (layout.bidRequests() != null && row instanceof TreeRow request) {
        pending.addAll(layout.bidRequests().read(request, this::map, this::reject));
      } else {
        isTotal = totals.addAndCheck(row);
        accept(map(row));
      }
    } catch (BadRecordException e) {
      if (reader.isSheet() && !isTotal && remarks.addIfRemark(reader)) {
        heldRejections.add(reject(e));
      } else {
        accept(reject(e));
      }
    }
    if (isTotal) {
      long line = reader.line();
      hasUnreadRow = reader.advance();
      if (!hasUnreadRow) {
        pending.removeLast();
        notes.add(TotalRow.note(line));
      }
    }
  }

  private void accept(Input outcome) {
    remarks.noteTableRow(reader.line());
    if (!heldRejections.isEmpty()) {
      pending.addAll(heldRejections);
      heldRejections.clear();
    }
    pending.add(outcome);
  }

  private Input.Impression map(Row row) throws BadRecordException {
    Input.Impression impression =
        mapper.map(
            row,
            idPrefix == null ? null : idPrefix + reader.number(),
            hasTimes ? null : Instant.EPOCH,
            now);
    return noted(mapping.needsLocation(impression) ? impression.at(location()) : impression);
  }

  private <T extends Input.Traffic> T noted(T traffic) {
    earliest = Math.min(earliest, traffic.timestamp());
    latest = Math.max(latest, traffic.timestamp());
    return traffic;
  }

  private RecordLocation location() {
    return new RecordLocation(layout.file().name(), null, reader.line());
  }

  private Input reject(BadRecordException fault) {
    if (fault.reason() == RejectionReason.AMBIGUOUS) {
      throw new UnusableInputException(layout.file().describe(reader, fault));
    }
    if (firstFault == null) {
      firstFault = layout.file().describe(reader, fault);
    }
    return new Input.Rejected(
        location().addTo(fault.toRejection(reader.original(), reader.originalSize())));
  }

  /** What was assumed about this file that the user should know. */
  List<Note> notes() {
    List<Note> all = new ArrayList<>(layout.notes());
    boolean hasImpressions = latest >= earliest && mapping.beacons() != Mapping.Beacons.ALL;
    if (hasImpressions && idPrefix != null) {
      all.add(Note.of("There is no id column, so ids are line numbers."));
    }
    if (hasImpressions && !hasTimes) {
      String likeliest =
          reader.columns().stream()
              .filter(name -> name.matches("(?i).*(time|date).*"))
              .findFirst()
              .map(name -> Texts.quote("timestamp=" + name))
              .orElse("timestamp=NAME");
      all.add(
          Note.warning(
              "There is no time column, so all impressions fall in one period (--field %s names one)."
                  .formatted(likeliest)));
    } else if (hasImpressions
        && latest < Duration.ofDays(365).toMillis()
        && mapping.timeFormat() == null) {
      all.add(
          Note.warning(
              "The times were read as running from %s to %s. Short numbers count as milliseconds; --time-format names another unit or a pattern."
                  .formatted(Instant.ofEpochMilli(earliest), Instant.ofEpochMilli(latest))));
    }
    all.addAll(mapper.notes());
    all.addAll(notes);
    all.addAll(remarks.notes());
    all.addAll(reader.notes());
    return all;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
