package io.admatch.cli.internal.folder;

import io.admatch.cli.internal.report.Report;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.formats.internal.encoding.JsonEvents;
import io.admatch.formats.internal.faults.Limits;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV3;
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

  /** Formatting takes as long as deciding, so it gets a thread of its own. */
  private final Background<Object> writer = new Background<>(this::write);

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
    writer.add(decision, 1);
  }

  public synchronized void add(MetricsV3 totals) {
    writer.add(totals, 1 + totals.getAdvertisers().size() / 4);
  }

  public synchronized void add(Rejection rejection) {
    writer.add(
        rejection, 1 + (int) Math.min(rejection.getOriginalSize(), Limits.ORIGINAL_BYTES) / 256);
  }

  /** Returns once the statistics cover all that was added. */
  public synchronized void flush() {
    writer.flush();
  }

  private void write(Object event) {
    try {
      if (event instanceof Decision decision) {
        stats.add(decision);
        json.writeLine(decision, decisions);
      } else if (event instanceof MetricsV3 totals) {
        stats.add(totals);
        json.writeLine(totals, metrics);
        if (totals.getScope() == Scope.PERIOD) {
          bill.add(totals);
        }
      } else {
        stats.rejections().add((Rejection) event);
        json.writeLine(event, rejected);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the report and commits the folder. */
  public synchronized void finish(List<String> notes) throws IOException {
    flush();
    close();
    folder.write(Report.FILE, Report.of(stats, notes));
    folder.commit();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      writer.close();
      try (decisions;
          metrics;
          bill) {
        rejected.close();
      }
    }
  }
}
