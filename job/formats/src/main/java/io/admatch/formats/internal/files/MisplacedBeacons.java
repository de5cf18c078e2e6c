package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Note;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Watches a recording that is read as it is, and counts the beacons that its sequence may lose. */
final class MisplacedBeacons {
  private static final int MOST_REMEMBERED = 100_000;

  private final long tolerance;

  /** By segment: the last two impressions' timestamps, and the latest time that three agreed on. */
  private final Map<String, long[]> times = new HashMap<>();

  private final Set<List<String>> recentBeacons = new LinkedHashSet<>();
  private long misplaced;

  MisplacedBeacons(Duration wait) {
    tolerance = wait.toMillis() / 2;
  }

  void add(Input.Traffic row) {
    long[] segment = times.computeIfAbsent(row.segment(), name -> new long[3]);
    List<String> key = List.of(row.segment(), row.id());
    if (row instanceof Input.Impression) {
      misplaced += recentBeacons.remove(key) ? 1 : 0;
      segment[2] =
          Math.max(segment[2], Math.min(row.timestamp(), Math.min(segment[0], segment[1])));
      segment[0] = segment[1];
      segment[1] = row.timestamp();
    } else {
      misplaced += row.timestamp() < segment[2] - tolerance ? 1 : 0;
      if (recentBeacons.add(key) && recentBeacons.size() > MOST_REMEMBERED) {
        recentBeacons.remove(recentBeacons.iterator().next());
      }
    }
  }

  Optional<Note> warning() {
    return misplaced == 0
        ? Optional.empty()
        : Optional.of(
            Note.warning(
                "The bill may be too low, because beacons come before their impressions or long after the traffic of their time (%d of them). JSON is replayed in its own sequence, as a recording of the topic must be. If this file is no such recording, sort it by timestamp, or give the beacons with --beacons."
                    .formatted(misplaced)));
  }
}
