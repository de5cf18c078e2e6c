package io.admatch.cli.internal.analysis;

import io.admatch.core.internal.beacon.PeriodBeacons;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.RecentImpressions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Picks from a recording the impressions that a beacon confirms within the wait. */
final class ShownImpressions {
  private final long waitMillis;

  /** The impressions that have no beacon yet. */
  private final RecentImpressions<Input.Impression> waiting;

  ShownImpressions(Duration wait) {
    waitMillis = wait.toMillis();
    waiting = new RecentImpressions<>(wait);
  }

  /** Takes in a row, and returns the impression that the row confirms, or null. */
  Input.@Nullable Impression add(Input.Traffic row) {
    if (row instanceof Input.Impression impression) {
      waiting.add(impression, impression);
      return null;
    }
    Input.Impression impression = waiting.find(row);
    long delay = impression == null ? 0 : row.timestamp() - impression.timestamp();
    if (delay < -PeriodBeacons.MOST_MILLIS_EARLY || delay > waitMillis) {
      return null;
    }
    waiting.forget(row);
    return impression;
  }
}
