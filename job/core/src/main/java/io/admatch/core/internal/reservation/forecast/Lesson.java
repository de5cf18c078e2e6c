package io.admatch.core.internal.reservation.forecast;

import java.util.List;

/**
 * The step in which the histories take in the counts since the last such step. Those counts are all
 * of one hour of the day, since every new hour begins with a lesson.
 *
 * @param hour the local hour in which the counts were made
 * @param millis the time since the last lesson; negative if the clock has jumped, so that it is
 *     unknown
 * @param endedDays the epoch days that have ended meanwhile
 */
record Lesson(long now, int hour, boolean isWeekend, long millis, List<Long> endedDays) {
  void passTimeIn(CountHistory history) {
    if (millis < 0) {
      history.interrupt();
    } else {
      history.watchedFor(millis);
      endedDays.forEach(history::endDay);
    }
  }
}
