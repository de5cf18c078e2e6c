package io.admatch.cli.internal.output;

import static java.util.stream.Collectors.joining;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Writes made-up traffic as the CSV files that {@code replay} reads. */
public final class TrafficFiles {
  public static final List<String> NAMES = List.of("advertisers.csv", "impressions.csv");

  public static final String BEACONS = "beacons.csv";

  private static final List<String> ROSTER_COLUMNS =
      List.of(
          "segment",
          "advertiser",
          "value_per_click",
          "capacity",
          "start",
          "end",
          "required_tags",
          "contract_cpm",
          "flight_capacity",
          "reservation",
          "reservation_rank");
  private static final List<String> IMPRESSION_COLUMNS =
      List.of("id", "segment", "timestamp", "weight", "exchange_cpm", "tags");

  private TrafficFiles() {}

  /** Writes both files, with a prefix to their names. */
  public static void write(
      OutputFolder folder,
      String prefix,
      Map<String, List<Advertiser>> roster,
      Stream<Input.Impression> impressions)
      throws IOException {
    boolean hasDates =
        roster.values().stream().flatMap(List::stream).anyMatch(row -> row.end() != Long.MAX_VALUE);
    try (CsvWriter csv = SafeCsv.writer(folder.create(prefix + NAMES.get(0)))) {
      csv.writeRecord(ROSTER_COLUMNS.subList(0, hasDates ? ROSTER_COLUMNS.size() : 4));
      roster.forEach(
          (segment, rows) -> rows.forEach(row -> csv.writeRecord(cellsOf(segment, row, hasDates))));
    }
    try (CsvWriter csv = SafeCsv.writer(folder.create(prefix + NAMES.get(1)))) {
      Iterator<List<String>> rows = impressions.map(TrafficFiles::cellsOf).iterator();
      List<String> first = rows.hasNext() ? rows.next() : null;
      csv.writeRecord(IMPRESSION_COLUMNS.subList(0, first == null ? 4 : first.size()));
      if (first != null) {
        csv.writeRecord(first);
      }
      rows.forEachRemaining(csv::writeRecord);
    }
  }

  /** Writes the beacons among some traffic. */
  public static void writeBeacons(OutputFolder folder, Stream<Input.Traffic> traffic)
      throws IOException {
    try (CsvWriter csv = SafeCsv.writer(folder.create(BEACONS))) {
      csv.writeRecord("beacon", "id", "segment", "timestamp");
      traffic.forEach(
          row -> {
            if (row instanceof Input.Beacon beacon) {
              csv.writeRecord(
                  beacon.beacon().kind().name(), row.id(), row.segment(), "" + row.timestamp());
            }
          });
    }
  }

  private static List<String> cellsOf(String segment, Advertiser row, boolean hasDates) {
    List<String> cells =
        new ArrayList<>(List.of(segment, row.id(), "" + row.valuePerClick(), "" + row.capacity()));
    if (hasDates) {
      cells.addAll(
          List.of(
              timeOf(row.start()),
              timeOf(row.end()),
              row.requiredTags(),
              "" + row.contractCpm(),
              row.flightCapacity() == 0 ? "" : "" + row.flightCapacity(),
              Objects.toString(row.reservation(), ""),
              row.reservation() == null ? "" : "" + row.reservationRank()));
    }
    return cells;
  }

  private static String timeOf(long millis) {
    return millis == Long.MIN_VALUE || millis == Long.MAX_VALUE
        ? ""
        : Instant.ofEpochMilli(millis).toString();
  }

  /**
   * The cells of one impression. The header follows the first impression, so all must have the same
   * optional fields.
   */
  private static List<String> cellsOf(Input.Impression row) {
    List<String> cells =
        new ArrayList<>(List.of(row.id(), row.segment(), "" + row.timestamp(), "" + row.weight()));
    if (row.offer().exchangeCpm() != null) {
      cells.add("" + row.offer().exchangeCpm());
    }
    if (row.isTargeted()) {
      cells.add(
          row.offer().tags().entrySet().stream()
              .flatMap(tag -> tag.getValue().stream().map(value -> tag.getKey() + "=" + value))
              .collect(joining("|")));
    }
    return cells;
  }
}
