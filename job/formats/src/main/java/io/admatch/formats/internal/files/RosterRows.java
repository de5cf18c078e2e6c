package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.mapping.ColumnNames;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the orders of one roster file, and skips a total and remarks below them. */
final class RosterRows {
  private final DataFile file;
  private final RowReader reader;
  private final RosterColumns columns;
  private final OrderMapper mapper;
  private final RosterBuilder roster;
  private final Set<String> uniqueNameColumns;
  private final TotalRow totals;
  private final RemarkRows remarks = new RemarkRows();
  private final List<Note> notes = new ArrayList<>();
  private final List<String> idsNamedLikeTotals = new ArrayList<>();

  /**
   * The error of the first row that was skipped as a total or a remark. It is reported only if
   * another row of the table follows.
   */
  private @Nullable String heldFault;

  /**
   * A valid row that sums up the rows above it. It is added as an order after all if another row of
   * the table follows.
   */
  private @Nullable RosterEntry heldTotal;

  private long totalLine;

  RosterRows(
      DataFile file,
      RowReader reader,
      RosterColumns columns,
      OrderMapper mapper,
      RosterBuilder roster,
      Set<String> uniqueNameColumns) {
    this.uniqueNameColumns = uniqueNameColumns;
    this.file = file;
    this.reader = reader;
    this.columns = columns;
    this.mapper = mapper;
    this.roster = roster;
    this.totals =
        new TotalRow(
            List.of(columns.path(Field.ADVERTISER), RosterColumns.SEGMENT, new FieldPath("1")),
            columns.numeric(),
            reader.numbers());
  }

  /**
   * Adds the file's orders to the roster, and returns notes on the rows that were skipped or are in
   * doubt.
   */
  List<Note> read() throws IOException {
    while (reader.advance()) {
      readRow();
    }
    if (totalLine > 0) {
      notes.add(TotalRow.note(totalLine));
    }
    if (!idsNamedLikeTotals.isEmpty()) {
      notes.add(
          Note.warning(
              "A row that is named like a total, but is not the last one and the sum of the others, is an order: "
                  + Texts.firstFew(idsNamedLikeTotals)
                  + ". Delete it if it is none."));
    }
    notes.addAll(remarks.notes());
    return notes;
  }

  private void readRow() {
    boolean isTotal = false;
    RosterEntry entry = null;
    String fault = null;
    try {
      Row row = reader.row();
      isTotal = totals.addAndCheck(row);
      entry = checked(mapper.map(row));
    } catch (BadRecordException e) {
      // A row called Total that lacks an id or a segment cannot be an order, so it is a total even
      // if its numbers are not sums.
      isTotal |= lacksAName() && totals.isNamedLikeTotal(path -> reader.valueOrBlank(path));
      fault =
          isHeader()
              ? "%s, line %d: this is a second row of headings; a table has one, with a name for each column"
                  .formatted(file.name(), reader.line())
              : file.describe(reader, e);
    }
    if (fault != null && !isTotal && !hasRateOrGoal() && remarks.addIfRemark(reader)) {
      heldFault = requireNonNullElse(heldFault, fault);
      return;
    }
    if (heldFault != null || (fault != null && !isTotal)) {
      throw new UnusableInputException(
          requireNonNullElse(heldFault, requireNonNullElse(fault, "")));
    }
    if (heldTotal != null) {
      add(heldTotal, totalLine);
    }
    remarks.noteTableRow(reader.line());
    totalLine = isTotal ? reader.line() : 0;
    heldTotal = isTotal ? entry : null;
    heldFault = fault;
    if (!isTotal) {
      add(requireNonNull(entry), reader.line());
    }
  }

  private void add(RosterEntry entry, long line) {
    roster.add(entry, line);
    if (TotalRow.isLikeASum(entry.terms().id()) || TotalRow.isLikeASum(entry.segment())) {
      idsNamedLikeTotals.add(entry.terms().id());
    }
  }

  private boolean lacksAName() {
    return reader.valueOrBlank(columns.path(Field.ADVERTISER)).equals("")
        || (reader.has(RosterColumns.SEGMENT)
            && reader.valueOrBlank(RosterColumns.SEGMENT).equals(""));
  }

  private boolean hasRateOrGoal() {
    return columns.numeric().stream().anyMatch(path -> !reader.valueOrBlank(path).equals(""));
  }

  private boolean isHeader() {
    return ColumnNames.countIn(reader.cellsOrBlank().map(Object::toString).toList()) >= 2
        && columns.numeric().stream()
            .noneMatch(path -> reader.valueOrBlank(path).toString().matches(".*\\d.*"));
  }

  private RosterEntry checked(RosterEntry entry) throws BadRecordException {
    String id = entry.terms().id();
    FieldPath path = columns.path(Field.ADVERTISER);
    if (TotalRow.isOnlyASum(id)) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER,
          Texts.quote(id) + " is a sum of other rows, and no order; delete such rows",
          path);
    }
    boolean repeatsHeld =
        heldTotal != null
            && heldTotal.segment().equals(entry.segment())
            && heldTotal.terms().id().equals(id);
    Long earlier = repeatsHeld ? Long.valueOf(totalLine) : roster.lineOf(entry);
    if (earlier != null) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER,
          "duplicate of line %d: advertiser %s in segment %s; each order needs a name of its own%s"
              .formatted(earlier, Texts.quote(id), Texts.quote(entry.segment()), adviceOnNames()),
          path);
    }
    return entry;
  }

  private String adviceOnNames() {
    // An order in Ad Manager is a group of line items, so that column comes last.
    return uniqueNameColumns.stream()
        .min(Comparator.comparing(name -> FieldPath.lettersOf(name).startsWith("order")))
        .map(
            name ->
                ". If the column %s has one, add --field 'advertiser=%s'"
                    .formatted(Texts.quote(name), Texts.printable(name, 60)))
        .orElse("");
  }
}
