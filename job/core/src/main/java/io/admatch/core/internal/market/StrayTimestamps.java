package io.admatch.core.internal.market;

import io.admatch.core.Policy;
import io.admatch.core.internal.policy.TrafficCurve;
import java.time.Duration;
import java.time.Instant;

/**
 * Notices a timestamp that is far ahead of the rest of a segment's traffic. The planned and
 * adaptive policies take the latest timestamp for the present, so they then expect less traffic
 * than will come. Their decisions must stay as in earlier releases, so the user only gets a
 * warning.
 */
public final class StrayTimestamps {
  /** A jump is a stray once this many more impressions have stayed behind than have followed. */
  private static final int VOTES = 20;

  /**
   * How far ahead a timestamp must be to matter, in milliseconds. It is one bin of the {@link
   * TrafficCurve}, so 30 minutes in a one-day period, and at least a minute.
   */
  private final long margin;

  private long latest = Long.MIN_VALUE;
  private boolean isInDoubt;
  private int votesAgainst;

  public StrayTimestamps(Duration period) {
    this.margin = Math.max(Duration.ofMinutes(1).toMillis(), period.toMillis() / TrafficCurve.BINS);
  }

  public static boolean canMislead(Policy policy) {
    return policy == Policy.PLANNED || policy == Policy.ADAPTIVE;
  }

  /** Takes in the segment's next timestamp, and returns whether that shows an earlier stray. */
  public boolean add(long timestamp) {
    if (timestamp - margin > latest) {
      isInDoubt = true;
      votesAgainst = 0;
    } else if (isInDoubt) {
      votesAgainst += timestamp + margin < latest ? 1 : -1;
      isInDoubt = Math.abs(votesAgainst) < VOTES;
      if (votesAgainst == VOTES) {
        return true;
      }
    }
    latest = Math.max(latest, timestamp);
    return false;
  }

  /** The latest timestamp so far, which is the stray one when {@link #add} has returned true. */
  public long latest() {
    return latest;
  }

  /** The warning for the user. The caller must have formatted the segment's name for display. */
  public static String warning(String segment, long stray) {
    return "An impression in %s is stamped %s, far ahead of those that follow it. The planned and adaptive policies take that for the present, so until the traffic gets there they expect too little of it and fill slots too early. Correct the clock of the producer, or sort the file by time."
        .formatted(segment, Instant.ofEpochMilli(stray));
  }
}
