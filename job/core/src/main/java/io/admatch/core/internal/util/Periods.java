package io.admatch.core.internal.util;

import io.admatch.core.Instance;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Cuts time into periods by the local clock, so that a day ends at local midnight.
 *
 * @param length whole days, or a length that divides a day
 */
public record Periods(Duration length, ZoneId zone) implements Serializable {
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final long DAY = Duration.ofDays(1).toMillis();

  public Periods {
    long millis = length.toMillis();
    if (millis <= 0 || millis > 3660 * DAY || (DAY % millis != 0 && millis % DAY != 0)) {
      throw new IllegalArgumentException("must divide a day or be whole days, such as 15m or 7d");
    }
  }

  /** The instance that an impression falls in. */
  public Instance instanceAt(String segment, long timestamp) {
    long millis = length.toMillis();
    if (millis > HOUR) {
      return byLocalClock(segment, timestamp, millis);
    }
    // Periods of up to an hour go by elapsed time. By the local clock, one of them would also span
    // the hour that repeats when daylight saving time ends.
    Instance day = byLocalClock(segment, timestamp, DAY);
    long start = timestamp - (timestamp - day.start()) % millis;
    return new Instance(segment, start, Math.min(start + millis, day.end()));
  }

  private Instance byLocalClock(String segment, long timestamp, long millis) {
    long offset = zone.getRules().getOffset(Instant.ofEpochMilli(timestamp)).getTotalSeconds();
    long local = Math.floorDiv(timestamp + offset * 1000, millis) * millis;
    // A boundary inside a skipped or repeated hour can land on the other side of the timestamp.
    while (instantOf(local) > timestamp) {
      local -= millis;
    }
    while (instantOf(local + millis) <= timestamp) {
      local += millis;
    }
    return new Instance(segment, instantOf(local), instantOf(local + millis));
  }

  private long instantOf(long localMillis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(localMillis), ZoneOffset.UTC)
        .atZone(zone)
        .toInstant()
        .toEpochMilli();
  }
}
