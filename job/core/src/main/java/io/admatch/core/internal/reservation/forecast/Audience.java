package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;
import org.jspecify.annotations.Nullable;

/** The impressions that one order matches, as counted since the order came on the roster. */
public final class Audience {
  private final Forecaster forecaster;
  final String id;
  private Targeting targeting;

  /** The order's number in the forecaster's {@link MatchCounter}. */
  int number;

  // The time in which the order wants impressions. Its owner sets them again after a restore.
  private long start;
  private long end = Long.MIN_VALUE;

  CountHistory history = new CountHistory();

  // The order's matches and the segment's impressions that the history has taken in.
  private long matchesLearned;
  private long impressionsLearned;

  /** Null when the history has changed since the forecast was made. */
  private @Nullable MatchForecast forecast;

  Audience(Forecaster forecaster, String id, Targeting targeting) {
    this.forecaster = forecaster;
    this.id = id;
    this.targeting = targeting;
    this.number = forecaster.counter().add(id, targeting);
    this.impressionsLearned = forecaster.impressions();
  }

  public Targeting targeting() {
    return targeting;
  }

  /** Starts the history afresh, for another targeting. */
  public void retarget(Targeting newTargeting) {
    forecaster.counter().retarget(number, targeting, newTargeting);
    targeting = newTargeting;
    history = new CountHistory();
    matchesLearned = matches();
    impressionsLearned = forecaster.impressions();
    forecast = null;
    forecaster.noteNewAudience();
  }

  public void setFlight(long newStart, long newEnd) {
    start = newStart;
    end = newEnd;
  }

  /** All matches so far, in and out of flight. */
  public long matches() {
    return forecaster.counter().matches(number);
  }

  public MatchForecast forecast() {
    if (forecast == null) {
      forecast = forecaster.segmentForecast().forOrder(history);
    }
    return forecast;
  }

  /**
   * Takes the matches since the last lesson into the history, and returns whether the order still
   * wants impressions.
   */
  boolean learn(Lesson lesson) {
    long matches = matches() - matchesLearned;
    if (matches > 0 && history.count() == 0 && hasLaunchedWithItsFlight(lesson)) {
      history = new CountHistory();
    }
    history.add(
        lesson.hour(), (double) matches, (double) (forecaster.impressions() - impressionsLearned));
    lesson.passTimeIn(history);
    matchesLearned = matches();
    impressionsLearned = forecaster.impressions();
    forecast = null;
    boolean isWanted = end > lesson.now();
    long rarity = isWanted ? MatchCounter.rarityOf(history.count(), history.exposure()) : 0;
    forecaster.counter().set(number, matchesLearned, rarity);
    return isWanted;
  }

  /**
   * Whether the order's section or tag seems to have been launched with its flight. The silence
   * before then says nothing, unless the audience may be one that comes only at weekends.
   */
  private boolean hasLaunchedWithItsFlight(Lesson lesson) {
    double daysBeforeStart =
        history.daysWatched() - ((double) lesson.now() - start) / WeekCurve.DAY;
    return lesson.now() >= start && daysBeforeStart >= (lesson.isWeekend() ? 6.5 : 0.5);
  }

  public void write(ByteWriter out) {
    out.varLong(matches()).varLong(forecaster.counter().rarity(number));
    history.write(out.varLong(matchesLearned).varLong(impressionsLearned));
  }

  public void read(ByteReader in) {
    forecaster.counter().set(number, in.varLong(), in.varLong());
    matchesLearned = in.varLong();
    impressionsLearned = in.varLong();
    history = CountHistory.read(in);
  }

  /** Reads the rhythm that release 3 kept, from the time at which its watch began. */
  public void readRelease3(ByteReader in) {
    long watchedSince = in.varLong();
    long lastLesson = in.varLong();
    history = forecaster.convert(Release3Rhythm.read(in));
    history.watchedFor(
        Math.max(0, TrafficClock.clamp(lastLesson) - TrafficClock.clamp(watchedSince)));
  }
}
