package io.admatch.cli.internal.folder;

import io.admatch.cli.internal.report.Report;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.formats.internal.encoding.JsonEvents;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes a run's three event files, its bill and its report. Any thread may add events. */
public final class ResultFiles implements Closeable {
  public static final List<String> NAMES =
      List.of("decisions.jsonl", "metrics.jsonl", "rejected.jsonl", BillFile.NAME, Report.FILE);

  private final OutputFolder folder;
  private final RunStats stats;
  private final JsonEvents json = new JsonEvents();
  private final OutputStream decisions;
  private final OutputStream metrics;
  private final OutputStream rejected;
  private final BillFile bill;
  private boolean closed;

  public ResultFiles(OutputFolder folder, RunStats stats) {
    this.folder = folder;
    this.stats = stats;
    this.bill = new BillFile(folder.create(BillFile.NAME));
    this.decisions = folder.create(NAMES.get(0));
    this.metrics = folder.create(NAMES.get(1));
    this.rejected = folder.create(NAMES.get(2));
  }

  public synchronized void add(Decision decision) {
    stats.add(decision);
    write(decision, decisions);
  }

  public synchronized void add(MetricsV2 totals) {
    stats.add(totals);
    if (totals.getScope() == Scope.PERIOD) {
      bill.add(totals);
    }
    write(totals, metrics);
  }

  public synchronized void add(Rejection rejection) {
    stats.rejections().add(rejection);
    write(rejection, rejected);
  }

  private void write(Object event, OutputStream out) {
    try {
      json.writeLine(event, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the report and commits the folder. */
  public synchronized void finish(List<String> notes) throws IOException {
    close();
    folder.write(Report.FILE, Report.of(stats, notes));
    folder.commit();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (decisions;
          metrics;
          bill) {
        rejected.close();
      }
    }
  }
}
