package io.admatch.core.internal.util;

import java.time.Duration;

/**
 * The time that a segment's traffic has really reached. A timestamp far from this time is a vote
 * for a jump, and any other timestamp is a vote against it. So the clock ignores a stray timestamp,
 * and stays with the majority when one server's clock is hours off.
 */
public final class TrafficClock {
  /** A timestamp that is no further off than this is no sign of a wrong clock. */
  private static final long STRAGGLING = Duration.ofHours(1).toMillis();

  /**
   * A jump needs √(jump / (16 × mean gap)) votes, where a gap is the time between two impressions.
   * With one impression a second, a jump of an hour needs 15.
   */
  private static final double PLAUSIBLE_GAPS = 16;

  private static final int MOST_VOTES = 1000;
  private static final int MOST_DISTRUST = 32;

  /** A jump of up to this many mean gaps is common in thin traffic, and meets no distrust. */
  private static final double COMMON_GAPS = 4;

  /**
   * A timestamp that agrees with the clock cancels this many votes to go back. Going back is harder
   * than going forward, so that the clock does not swing between two equally busy servers.
   */
  private static final int WEIGHT_AGAINST_GOING_BACK = 3;

  /** The mean gap goes by about this many impressions. */
  private static final int MEMORY = 4096;

  /** Times beyond this one count as this one, so that no sum or difference of times overflows. */
  public static final long FARTHEST = 1L << 60;

  private long now;

  /** Positive for a jump forward, and negative for a jump back. */
  private int votes;

  /** The fewest votes that a long jump needs. Each jump that was voted down raises it. */
  private int distrust;

  // The mean gap is elapsed / count, and starts out as that of a thin segment.
  private double elapsed = (double) Duration.ofMinutes(15).toMillis();
  private double count = 1;

  public TrafficClock(long start) {
    now = clamp(start);
  }

  public long now() {
    return now;
  }

  /** Takes in a timestamp, and returns false if it is far ahead and not yet believed. */
  public boolean observe(long timestamp) {
    long jump = clamp(timestamp) - now;
    double needed = votesNeeded(jump);
    if (jump >= -STRAGGLING && (jump <= 0 || needed <= 1)) {
      voteAgainstAJump();
      move(Math.max(0, jump));
    } else {
      votes += Long.signum(jump);
      if (votes * Long.signum(jump) >= needed) {
        votes = 0;
        distrust = jump < 0 ? Math.min(MOST_DISTRUST, distrust + 2) : distrust;
        move(jump);
      } else if (jump > STRAGGLING) {
        return false;
      }
    }
    if (++count > MEMORY) {
      count /= 2;
      elapsed = Math.max(1, elapsed / 2);
      distrust /= 2;
    }
    return true;
  }

  private double votesNeeded(long jump) {
    double gaps = Math.abs(jump) * count / elapsed;
    double needed = Math.min(MOST_VOTES, Math.sqrt(gaps / PLAUSIBLE_GAPS));
    return Math.abs(jump) > STRAGGLING && gaps > COMMON_GAPS ? Math.max(needed, distrust) : needed;
  }

  private void voteAgainstAJump() {
    if (votes != 0) {
      votes = votes > 0 ? votes - 1 : Math.min(0, votes + WEIGHT_AGAINST_GOING_BACK);
      distrust = votes == 0 ? Math.min(MOST_DISTRUST, distrust + 1) : distrust;
    }
  }

  private void move(long jump) {
    now += jump;
    elapsed += (double) Math.max(0, jump);
  }

  public void write(ByteWriter out) {
    out.varLong(now).varLong(votes).real(elapsed).real(count).varLong(distrust);
  }

  public static TrafficClock read(ByteReader in) {
    TrafficClock clock = readRelease3(in);
    clock.distrust = in.varInt();
    return clock;
  }

  public static TrafficClock readRelease3(ByteReader in) {
    TrafficClock clock = new TrafficClock(in.varLong());
    clock.votes = in.varInt();
    clock.elapsed = in.real();
    clock.count = in.real();
    return clock;
  }

  public static long clamp(long time) {
    return Math.max(-FARTHEST, Math.min(FARTHEST, time));
  }
}
