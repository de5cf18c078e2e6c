package io.admatch.replay.internal;

import static java.util.Objects.requireNonNullElseGet;

import io.admatch.core.Instance;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a recording through once before it is replayed. That finds a damaged or ambiguous file
 * before any result is written. It also finds each period's last row, after which the replay can
 * emit a watermark. So periods close and free their memory early, and yet no row of an unsorted
 * file is late.
 */
public final class RecordingSurvey {
  private final Recording recording;
  private final KeptRows kept = new KeptRows();
  private final long rows;
  private boolean hasPrices;
  private long beacons;

  /** Maps a number of rows read to the watermark that is safe to emit after them. */
  private final TreeMap<Long, Long> watermarks = new TreeMap<>();

  /** Reads the recording through, with a call for each row. */
  public RecordingSurvey(Recording recording, Periods periods, Consumer<Input> onRow)
      throws IOException {
    this.recording = recording;
    TreeMap<Long, Long> lastRowByStart = new TreeMap<>();
    long row = 0;
    try (Recording.Cursor cursor = recording.read()) {
      Instance period = null;
      long lastRow = 0;
      for (Input input = cursor.next(); input != null; input = cursor.next()) {
        row++;
        onRow.accept(input);
        kept.add(input);
        if (input instanceof Input.Traffic traffic) {
          long time = traffic.timestamp();
          hasPrices |=
              traffic instanceof Input.Impression impression && impression.hasPriceOrCandidates();
          beacons += traffic instanceof Input.Beacon ? 1 : 0;
          if (period == null || time < period.start() || time >= period.end()) {
            if (period != null) {
              lastRowByStart.put(period.start(), lastRow);
            }
            period = periods.instanceAt("", time);
          }
          lastRow = row;
        }
      }
      if (period == null) {
        throw new UnusableInputException(recording + ": there are no impressions to read");
      }
      lastRowByStart.put(period.start(), lastRow);
    }
    rows = row;
    long lastRowOfEarlierPeriods = 0;
    for (Map.Entry<Long, Long> period : lastRowByStart.entrySet()) {
      watermarks.put(lastRowOfEarlierPeriods, period.getKey() - 1);
      lastRowOfEarlierPeriods = Math.max(lastRowOfEarlierPeriods, period.getValue());
    }
  }

  /**
   * Reads the recording's rows again, from memory if they fitted there and otherwise from the
   * files.
   */
  public Recording.Cursor readAgain() {
    return requireNonNullElseGet(kept.read(), recording::read);
  }

  /** Whether any impression has a price or candidates. */
  public boolean hasPrices() {
    return hasPrices;
  }

  public long beacons() {
    return beacons;
  }

  /** The number of impressions, beacons and rejections. */
  public long rows() {
    return rows;
  }

  /** The watermark that becomes safe after exactly this many rows, if any. */
  public @Nullable Long watermarkAfter(long rowsRead) {
    return watermarks.get(rowsRead);
  }
}
