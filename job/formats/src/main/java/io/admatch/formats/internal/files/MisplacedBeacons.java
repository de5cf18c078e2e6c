package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Note;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Watches a recording that is read as it is, and counts the beacons that its sequence may lose. */
final class MisplacedBeacons {
  private static final int MOST_REMEMBERED = 100_000;

  private final long waitMillis;

  /** The timestamps of the impressions of the last one and a half waits. */
  private final RecentImpressions<Long> impressions;

  private final Set<List<String>> recentBeacons = new LinkedHashSet<>();
  private long misplaced;

  MisplacedBeacons(Duration wait) {
    waitMillis = wait.toMillis();
    impressions = new RecentImpressions<>(wait.plus(wait.dividedBy(2)));
  }

  void add(Input.Traffic row) {
    List<String> key = List.of(row.segment(), row.id());
    if (row instanceof Input.Impression impression) {
      misplaced += recentBeacons.remove(key) ? 1 : 0;
      impressions.add(impression, impression.timestamp());
    } else {
      misplaced += mayComeAfterWithdrawal(row) ? 1 : 0;
      if (recentBeacons.add(key) && recentBeacons.size() > MOST_REMEMBERED) {
        recentBeacons.remove(recentBeacons.iterator().next());
      }
    }
  }

  /**
   * Whether a beacon is stamped in time, or may be, and yet comes after its impression's wait is
   * over.
   */
  private boolean mayComeAfterWithdrawal(Input.Traffic beacon) {
    Long served = impressions.find(beacon);
    long reached = impressions.reachedIn(beacon);
    return served == null
        ? beacon.timestamp() < reached - waitMillis / 2
        : beacon.timestamp() <= served + waitMillis && served + waitMillis < reached;
  }

  Optional<Note> warning() {
    return misplaced == 0
        ? Optional.empty()
        : Optional.of(
            Note.warning(
                "The bill may be too low, because beacons come before their impressions or after traffic that ends their wait (%d of them). JSON is replayed in its own sequence, as a recording of the topic must be. If this file is no such recording, put the beacons into a file of their own and give it with --beacons, which sorts them."
                    .formatted(misplaced)));
  }
}
