package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.readers.FileFormat;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.readers.Wanted;
import io.admatch.formats.internal.roster.ContractMapper;
import io.admatch.formats.internal.roster.RosterColumns;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/** Reads a roster. Any fault in it stops the command, since a partial roster would misbill. */
public final class AdvertisersFile {
  private static final List<String> RECORDED =
      List.of("segment", "advertiser", "valuePerClick", "capacity", "start", "end", "paused");
  private static final FieldPath SEGMENT = new FieldPath("segment");

  private final Map<String, List<Advertiser>> roster = new LinkedHashMap<>();

  /** The line of each advertiser, by segment. */
  private final Map<String, Map<String, Long>> lines = new HashMap<>();

  /** Rosters repeat their ids in every segment, and often whole rows, so equal ones are shared. */
  private final Map<String, Advertiser> latest = new HashMap<>();

  private AdvertisersFile() {}

  /**
   * Returns the advertisers of each segment. The file always has a header.
   *
   * @param onNote is told what had to be assumed
   */
  public static Map<String, List<Advertiser>> read(
      Path path, FileFormat format, Consumer<String> onNote) {
    AdvertisersFile all = new AdvertisersFile();
    List<DataFile> files = DataFile.resolve(path);
    for (DataFile file : files) {
      try {
        all.add(file, format, note -> onNote.accept(file.name() + ": " + note));
      } catch (IOException e) {
        throw UnusableInputException.about(file.name(), e);
      }
    }
    files.forEach(IOUtils::closeQuietly);
    if (all.roster.isEmpty()) {
      throw new UnusableInputException(path + ": there are no advertisers in it");
    }
    return all.roster;
  }

  private void add(DataFile file, FileFormat format, Consumer<String> onNote) throws IOException {
    FileMapping.Opener opener =
        mapping ->
            file.open(
                format.with(mapping),
                wanted(mapping),
                mapping.segment() == null ? List.of(SEGMENT) : List.of());
    FileMapping fitting = new FileMapping(opener, onNote);
    Mapping named =
        fitting.withoutPathsIfRecorded(format.mapping(), Mapping.ADVERTISER_FIELDS, RECORDED);
    Mapping mapping =
        fitting.withoutFormatIfNoTimeFits(
            named,
            reader ->
                Stream.of("start", "end")
                    .map(new RosterColumns(reader.columns(), named)::path)
                    .filter(reader::has)
                    .toList());
    try (RowReader reader = opener.open(mapping)) {
      RosterColumns columns = new RosterColumns(reader.columns(), mapping);
      required(columns, mapping).forEach(field -> file.require(field, reader));
      ContractMapper mapper = new ContractMapper(columns, mapping, reader.numbers());
      readRows(file, reader, columns, mapper, onNote);
      reader.notes().forEach(onNote);
      mapper.notes().forEach(onNote);
      if (mapper.withoutCapacity() > 0) {
        onNote.accept("Capacity fell back to 1 in " + mapper.withoutCapacity() + " of the rows.");
      }
      if (mapper.withoutPrice() > 0) {
        onNote.accept(
            "No price is given in "
                + mapper.withoutPrice()
                + " of the reservations, so they are billed nothing.");
      }
    }
  }

  private void readRows(
      DataFile file,
      RowReader reader,
      RosterColumns columns,
      ContractMapper mapper,
      Consumer<String> onNote)
      throws IOException {
    TotalRow totals =
        new TotalRow(
            List.of(columns.path("advertiser"), SEGMENT, new FieldPath("1")),
            columns.numeric(),
            reader.numbers());
    for (boolean more = reader.advance(); more; ) {
      long line = reader.line();
      boolean isTotal = false;
      boolean namedTotal = false;
      Contract contract = null;
      String fault = null;
      try {
        Row row = reader.row();
        isTotal = totals.next(row);
        namedTotal = totals.isNamedSo(row);
        contract = checked(mapper.map(row), columns);
      } catch (BadRecordException e) {
        fault = file.describe(reader, e);
      }
      more = reader.advance();
      if (isTotal && !more) {
        onNote.accept(TotalRow.note(line));
      } else if (contract == null) {
        throw new UnusableInputException(requireNonNull(fault));
      } else {
        add(contract, line);
        if (namedTotal && !more) {
          onNote.accept(
              "Line "
                  + line
                  + " is named like a total but is no sum of the rows above, so it is an advertiser.");
        }
      }
    }
  }

  private Contract checked(Contract contract, RosterColumns columns) throws BadRecordException {
    String id = contract.terms().id();
    Long earlier = lines.getOrDefault(contract.segment(), Map.of()).get(id);
    if (earlier != null) {
      throw new BadRecordException(
          Fault.BAD_ADVERTISER,
          "duplicate of line %d: advertiser %s in segment %s"
              .formatted(earlier, Texts.quote(id), Texts.quote(contract.segment())),
          columns.path("advertiser"));
    }
    return contract;
  }

  private void add(Contract contract, long line) {
    Advertiser row = contract.terms();
    Advertiser shared =
        latest.merge(
            row.id(),
            row,
            (before, now) ->
                before.equals(now)
                    ? before
                    : new Advertiser(
                        before.id(),
                        now.valuePerClick(),
                        now.capacity(),
                        now.start(),
                        now.end(),
                        now.paused(),
                        now.requiredTags(),
                        now.contractCpm(),
                        now.flightCapacity(),
                        now.reservation(),
                        now.reservationRank()));
    lines.computeIfAbsent(contract.segment(), segment -> new HashMap<>()).put(shared.id(), line);
    roster.computeIfAbsent(contract.segment(), segment -> new ArrayList<>()).add(shared);
  }

  private static List<FieldPath> required(RosterColumns columns, Mapping mapping) {
    List<FieldPath> required =
        new ArrayList<>(mapping.segment() == null ? List.of(SEGMENT) : List.of());
    for (String field : Mapping.ADVERTISER_FIELDS) {
      if (field.equals("advertiser")
          || (field.equals("valuePerClick")
              && !columns.has("contractCpm")
              && !columns.has("reservation"))
          || mapping.isRemapped(field)) {
        required.add(columns.path(field));
      }
    }
    return required;
  }

  private static Wanted wanted(Mapping mapping) {
    List<FieldPath> telling = new ArrayList<>(RosterColumns.knownNames());
    telling.add(SEGMENT);
    Mapping.ADVERTISER_FIELDS.forEach(field -> telling.add(mapping.path(field)));
    RosterColumns all =
        new RosterColumns(
            RosterColumns.knownNames().stream().map(FieldPath::toString).toList(), mapping);
    return new Wanted(
        telling,
        List.of(
            mapping.path("valuePerClick"),
            mapping.path("contractCpm"),
            all.path("valuePerClick"),
            all.path("contractCpm")),
        List.of());
  }
}
