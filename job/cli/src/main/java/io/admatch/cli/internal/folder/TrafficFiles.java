package io.admatch.cli.internal.folder;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes made-up traffic as the CSV files that {@code replay} reads. */
public final class TrafficFiles {
  public static final List<String> NAMES = List.of("advertisers.csv", "impressions.csv");

  private TrafficFiles() {}

  /** Writes both files, with a prefix to their names. */
  public static void write(
      OutputFolder folder,
      String prefix,
      Map<String, List<Advertiser>> roster,
      Stream<Input.Arrival> impressions)
      throws IOException {
    try (CsvWriter csv = open(folder, prefix + NAMES.get(0))) {
      csv.writeRecord("segment", "advertiser", "value_per_click", "capacity");
      roster.forEach(
          (segment, rows) ->
              rows.forEach(
                  row ->
                      csv.writeRecord(
                          segment, row.id(), "" + row.valuePerClick(), "" + row.capacity())));
    }
    try (CsvWriter csv = open(folder, prefix + NAMES.get(1))) {
      csv.writeRecord("id", "segment", "timestamp", "weight");
      impressions.forEach(
          row -> csv.writeRecord(row.id(), row.segment(), "" + row.timestamp(), "" + row.weight()));
    }
  }

  private static CsvWriter open(OutputFolder folder, String name) {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(folder.create(name));
  }
}
