package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** A live segment's impressions by local hour and day, up to the last {@link Lesson}. */
final class SegmentHistory {
  /** After a longer silence, the days in between teach nothing. */
  private static final long LONGEST_SILENCE = 7 * WeekCurve.DAY;

  /** A first weekend is expected to be quiet, since too much hope in it would miss goals. */
  private static final double UNSEEN_WEEKEND = 0.75;

  private final ZoneId zone;
  private CountHistory impressions = new CountHistory();

  /** The epoch days of which the history has whole counts, the newest first. */
  private final List<Long> days = new ArrayList<>();

  private long learnedUntil;
  private long zoneOffset;

  SegmentHistory(ZoneId zone, long start) {
    this.zone = zone;
    moveTo(start);
  }

  private void moveTo(long time) {
    learnedUntil = time;
    zoneOffset = 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
  }

  long learnedUntil() {
    return learnedUntil;
  }

  long nextHour() {
    return learnedUntil + WeekCurve.HOUR - Math.floorMod(learnedUntil + zoneOffset, WeekCurve.HOUR);
  }

  int timeOfDay(long time) {
    return (int) Math.floorMod(time + zoneOffset, WeekCurve.DAY);
  }

  private long today() {
    return Math.floorDiv(learnedUntil + zoneOffset, WeekCurve.DAY);
  }

  private int hour() {
    return WeekCurve.hourOf(learnedUntil + zoneOffset);
  }

  boolean isInFirstDay() {
    return impressions.daysWatched() < 1;
  }

  /** Takes in the impressions that have come since the last lesson, and the time up to now. */
  Lesson learn(long count, long now) {
    int hour = hour();
    boolean hasJumped = now < learnedUntil || now > learnedUntil + LONGEST_SILENCE;
    long millis = hasJumped ? -1 : now - learnedUntil;
    List<Long> endedDays = new ArrayList<>();
    if (hasJumped) {
      impressions.interrupt();
      moveTo(now);
    }
    for (long left = count; learnedUntil < now; left = 0) {
      long day = today();
      long step = Math.min(now, nextHour()) - learnedUntil;
      impressions.add(hour(), (double) left, (double) step / WeekCurve.HOUR);
      impressions.watchedFor(step);
      moveTo(learnedUntil + step);
      if (today() > day) {
        endDay(day);
        endedDays.add(day);
      }
    }
    boolean isWeekend = WeekCurve.weekdayOf(today()) >= WeekCurve.WORKDAYS;
    return new Lesson(now, hour, isWeekend, millis, endedDays);
  }

  private void endDay(long day) {
    impressions.endDay(day);
    listDay(day);
  }

  private void listDay(long day) {
    days.removeIf(other -> CountHistory.slotOf(other) == CountHistory.slotOf(day));
    if (impressions.countOn(day) >= 0) {
      days.add(0, day);
    }
  }

  SegmentForecast forecast() {
    return new SegmentForecast(impressions, days, learnedUntil, zoneOffset, UNSEEN_WEEKEND);
  }

  void write(ByteWriter out) {
    impressions.write(out.varLong(learnedUntil));
    out.varLong(days.size());
    days.forEach(out::varLong);
  }

  static SegmentHistory read(ByteReader in, ZoneId zone) {
    SegmentHistory history = new SegmentHistory(zone, in.varLong());
    history.impressions = CountHistory.read(in);
    for (int left = in.length(); left > 0; left--) {
      history.days.add(in.varLong());
    }
    return history;
  }

  /** Starts from the rhythm of the segment's impressions that release 3 kept. */
  void adopt(Release3Rhythm rhythm) {
    impressions = rhythm.toHistory(today(), day -> WeekCurve.HOURS);
    impressions.watchedFor((long) (impressions.exposure() * WeekCurve.HOUR));
    for (long day = today() - WeekCurve.DAYS; day < today(); day++) {
      listDay(day);
    }
  }

  /** Converts the rhythm of an order's matches that release 3 kept. */
  CountHistory convert(Release3Rhythm matches) {
    return matches.toHistory(today(), impressions::countOn);
  }
}
