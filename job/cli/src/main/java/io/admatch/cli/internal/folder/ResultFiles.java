package io.admatch.cli.internal.folder;

import io.admatch.cli.internal.report.Report;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.core.Advertiser;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.encoding.JsonEvents;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes a run's three event files and its report. Any thread may add events. */
public final class ResultFiles implements Closeable {
  public static final List<String> NAMES =
      List.of("decisions.jsonl", "metrics.jsonl", "rejected.jsonl", Report.FILE);

  private final OutputFolder folder;
  private final RunStats stats;
  private final JsonEvents json = new JsonEvents();
  private final OutputStream decisions;
  private final OutputStream metrics;
  private final OutputStream rejected;

  public ResultFiles(OutputFolder folder, Strategy strategy, Map<String, List<Advertiser>> roster) {
    this.folder = folder;
    this.stats = new RunStats(strategy, roster);
    this.decisions = folder.create(NAMES.get(0));
    this.metrics = folder.create(NAMES.get(1));
    this.rejected = folder.create(NAMES.get(2));
  }

  public synchronized void add(Decision decision) {
    stats.add(decision);
    write(decision, decisions);
  }

  public synchronized void add(Metrics totals) {
    stats.add(totals);
    write(totals, metrics);
  }

  public synchronized void add(Rejection rejection) {
    stats.rejections().add(rejection);
    write(rejection, rejected);
  }

  private void write(Object event, OutputStream out) {
    try {
      out.write(json.encode(event));
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the report and commits the folder. */
  public synchronized RunStats finish(List<String> notes) throws IOException {
    close();
    folder.write(Report.FILE, Report.of(stats, notes));
    folder.commit();
    return stats;
  }

  @Override
  public void close() throws IOException {
    try (decisions;
        metrics) {
      rejected.close();
    }
  }
}
