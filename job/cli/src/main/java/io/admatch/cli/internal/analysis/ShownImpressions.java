package io.admatch.cli.internal.analysis;

import io.admatch.core.internal.beacon.Confirmations;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks from a recording in time order the impressions that a beacon confirms within the wait. */
final class ShownImpressions {
  private final long waitMillis;

  /** The impressions that have no beacon yet, by segment and id, the oldest first. */
  private final Map<List<String>, Input.Impression> waiting = new LinkedHashMap<>();

  ShownImpressions(Duration wait) {
    waitMillis = wait.toMillis();
  }

  /** Takes in a row, and returns the impression that it shows to have been shown, or null. */
  Input.@Nullable Impression add(Input.Traffic row) {
    List<String> key = List.of(row.segment(), row.id());
    if (row instanceof Input.Impression impression) {
      Iterator<Input.Impression> oldestFirst = waiting.values().iterator();
      // The distance counts both ways, so that a stray timestamp at the head blocks nothing.
      while (oldestFirst.hasNext()
          && Math.abs(row.timestamp() - oldestFirst.next().timestamp()) > waitMillis) {
        oldestFirst.remove();
      }
      waiting.put(key, impression);
      return null;
    }
    Input.Impression impression = waiting.get(key);
    long delay = impression == null ? 0 : row.timestamp() - impression.timestamp();
    return delay >= -Confirmations.MOST_MILLIS_EARLY && delay <= waitMillis
        ? waiting.remove(key)
        : null;
  }
}
