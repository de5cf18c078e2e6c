package io.admatch.core.internal.reservation.forecast;

import java.util.List;

/**
 * The time between two moments at which the histories take in the latest counts. All of the counts
 * are of the lesson's first hour, since every new hour begins with a lesson.
 *
 * @param hour the local hour in which the counts were made
 * @param millis the length of the lesson; negative if the clock has jumped, so that it is unknown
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
