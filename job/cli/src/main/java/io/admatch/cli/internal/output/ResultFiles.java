package io.admatch.cli.internal.output;

import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.values.Limits;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** Writes a run's three event files, and its {@link BillingFiles}. Any thread may add events. */
public final class ResultFiles implements Closeable {
  public static final List<String> NAMES =
      Stream.concat(
              Stream.of("decisions.jsonl", "metrics.jsonl", "rejected.jsonl"),
              BillingFiles.NAMES.stream())
          .toList();

  private final OutputFolder folder;
  private final RunStats stats;
  private final JsonEvents json = new JsonEvents();
  private final OutputStream decisions;
  private final OutputStream metrics;
  private final OutputStream rejected;
  private final BillingFiles billing;

  /**
   * Writes the events on a thread of its own, because formatting them takes as long as deciding.
   */
  private final BackgroundConsumer<Object> writer = new BackgroundConsumer<>(this::write);

  private boolean closed;

  public ResultFiles(OutputFolder folder, RunStats stats) throws IOException {
    this.folder = folder;
    this.stats = stats;

    this.decisions = folder.create(NAMES.get(0));
    this.metrics = folder.create(NAMES.get(1));
    this.rejected = folder.create(NAMES.get(2));
    this.billing = new BillingFiles(stats);
  }

  public synchronized void add(Decision decision) {
    writer.add(decision, 1);
  }

  public synchronized void add(MetricsV4 totals) {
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
      } else if (event instanceof MetricsV4 totals) {
        billing.add(totals);
        json.writeLine(totals, metrics);
      } else {
        stats.rejections().add((Rejection) event);
        json.writeLine((Rejection) event, rejected);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the report and commits the folder. */
  public synchronized void finish(List<String> notes) throws IOException {
    flush();
    billing.writeTo(folder, notes);
    close();
    folder.commit();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      writer.close();
      try (decisions;
          metrics;
          billing) {
        rejected.close();
      }
    }
  }
}
