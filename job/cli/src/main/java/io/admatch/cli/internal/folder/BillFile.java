package io.admatch.cli.internal.folder;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Writes a row for each segment, period and advertiser, for a spreadsheet. */
final class BillFile implements Closeable {
  static final String NAME = "bill.csv";

  /** What a spreadsheet would run as a formula, or take for its own mark of text. */
  private static final Pattern ACTIVE =
      Pattern.compile("[\\t\\r\\n']|[\\s\\h]*[=+\\-@\uff1d\uff0b\uff0d\uff20]");

  /** The same after a character at which some locales split a row instead of at commas. */
  private static final Pattern ACTIVE_INSIDE =
      Pattern.compile("([;\\t\\r\\n])(?=[\\s\"]*[=+\\-@])");

  private final CsvWriter csv;

  BillFile(OutputStream out) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(
        "segment", "period_start", "advertiser", "capacity", "served", "credited", "value");
  }

  void add(MetricsV3 period) {
    String segment = asText(period.getSegment());
    String start = period.getPeriodStart().toString();
    for (AdvertiserTotalsV3 row : period.getAdvertisers()) {
      csv.writeRecord(
          segment,
          start,
          asText(row.getAdvertiser()),
          "" + row.getCapacity(),
          "" + row.getServed(),
          "" + row.getCredited(),
          "" + row.getValue());
    }
  }

  private static String asText(String name) {
    return (ACTIVE.matcher(name).lookingAt() ? "'" : "")
        + ACTIVE_INSIDE.matcher(name).replaceAll("$1'");
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
