package io.admatch.cli.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;

/** Writes bill.csv, invoice.csv and report.html from metrics records. */
public final class BillingFiles implements Closeable {
  private static final String INVOICE = "invoice.csv";

  public static final List<String> NAMES = List.of(BillFile.NAME, INVOICE, Report.FILE);

  private final RunStats stats;
  private final BillFile bill;

  public BillingFiles(RunStats stats) throws IOException {
    this.stats = stats;
    this.bill = new BillFile(stats.orders().zone());
  }

  /** Adds a metrics record, which must be whole and must not be a repeat. */
  public void add(MetricsV4 metrics) throws IOException {
    stats.add(metrics);
    if (metrics.getScope() == Scope.PERIOD) {
      bill.add(metrics, stats.orders().chargesOf(metrics));
    }
  }

  public void writeTo(OutputFolder folder, List<String> notes) throws IOException {
    try (OutputStream out = folder.create(BillFile.NAME)) {
      bill.writeTo(out);
    }
    try (CsvWriter csv = SafeCsv.writer(folder.create(INVOICE))) {
      csv.writeRecord(
          "segment", "advertiser", "month", "credited", "amount", "clicks", "rate", "currency");
      stats
          .orders()
          .invoice()
          .forEach(
              (segment, line) ->
                  csv.writeRecord(
                      SafeCsv.asText(segment),
                      SafeCsv.asText(line.orderId()),
                      line.month().toString(),
                      "" + line.credited(),
                      line.amount().toPlainString(),
                      Objects.toString(line.clicks(), ""),
                      line.rateInWords(),
                      SafeCsv.asText(stats.currency())));
    }
    folder.write(Report.FILE, Report.of(stats, notes));
  }

  @Override
  public void close() throws IOException {
    bill.close();
  }
}
