package io.admatch.core.internal.reservation.forecast;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Learns from a live segment's impressions what each {@link Audience} will bring. It goes by the
 * impressions' sequence and timestamps alone, so a replay learns the same.
 *
 * <p>Each impression is only counted. At every new hour a {@link Lesson} takes the counts into the
 * histories, and only then do the forecasts change.
 */
public final class Forecaster {
  // The sample has this many rows for each order, between two limits.
  private static final int ROWS_PER_ORDER = 32;
  private static final int FEWEST_ROWS = 512;
  private static final int MOST_ROWS = 8192;

  /** A day's impressions count this many times as much in the sample as the day's before. */
  private static final double EMPHASIS_EACH_DAY = 1.25;

  /** The mean price and the mean weight go by about this many impressions. */
  private static final int MEMORY = 4096;

  /** A lesson visits every order, so it waits for at least one impression for this many orders. */
  private static final int ORDERS_PER_IMPRESSION = 64;

  private final ZoneId zone;
  private final List<Audience> audiences = new ArrayList<>();
  private @Nullable MatchCounter counter;
  private TagSample sample = new TagSample(FEWEST_ROWS);

  // Both are null until the first impression.
  private @Nullable TrafficClock clock;
  private @Nullable SegmentHistory history;

  private @Nullable SegmentForecast forecast;
  private long impressions;
  private long impressionsAtLesson;
  private long impressionsAtNewAudience;

  /** How many orders still wanted impressions at the last lesson. */
  private int wantedAudiences;

  private double meanPrice;
  private double meanWeight;

  public Forecaster(ZoneId zone) {
    this.zone = zone;
  }

  /** Starts to count an order's matches. */
  public Audience watch(String id, Targeting targeting) {
    Audience audience = restore(id, targeting);
    noteNewAudience();
    return audience;
  }

  /** Adds an audience, into which the caller then reads its saved state. */
  public Audience restore(String id, Targeting targeting) {
    Audience audience = new Audience(this, id, targeting);
    audiences.add(audience);
    return audience;
  }

  void noteNewAudience() {
    impressionsAtNewAudience = impressions;
  }

  /** Stops counting for some orders. */
  public void forget(Set<String> ids) {
    MatchCounter before = counter();
    counter = null;
    audiences.removeIf(audience -> ids.contains(audience.id));
    for (Audience audience : audiences) {
      int number = counter().add(audience.id, audience.targeting());
      counter().set(number, before.matches(audience.number), before.rarity(audience.number));
      audience.number = number;
    }
  }

  MatchCounter counter() {
    counter = counter == null ? new MatchCounter() : counter;
    return counter;
  }

  /** Learns from an impression, and returns whether it has ended a day. */
  public boolean observe(Offer offer) {
    clock = clock == null ? new TrafficClock(offer.timestamp()) : clock;
    history = history == null ? new SegmentHistory(zone, now()) : history;
    if (!clock.observe(offer.timestamp())) {
      return false;
    }
    boolean hasEndedADay = isLessonDue(history) && learn(history);
    double share = 1.0 / Math.min(++impressions, MEMORY);
    meanPrice += share * (offer.price() - meanPrice);
    meanWeight += share * (offer.weight() - meanWeight);
    double importance =
        MatchCounter.importance(counter().count(counter().matching(offer)), wantedAudiences);
    sample.offer(impressions, importance, offer, history.timeOfDay(now()));
    return hasEndedADay;
  }

  /**
   * A lesson is due at each new hour, and each time that the impressions since the last new order
   * have doubled.
   */
  private boolean isLessonDue(SegmentHistory learned) {
    long unlearned = impressions - impressionsAtLesson;
    return now() >= learned.nextHour()
        || now() < learned.learnedUntil() - WeekCurve.HOUR
        || (now() > learned.learnedUntil()
            && unlearned > Math.abs(impressionsAtLesson - impressionsAtNewAudience)
            && unlearned > audiences.size() / ORDERS_PER_IMPRESSION);
  }

  private boolean learn(SegmentHistory learned) {
    Lesson lesson = learned.learn(impressions - impressionsAtLesson, now());
    impressionsAtLesson = impressions;
    forecast = null;
    wantedAudiences = 0;
    for (Audience audience : audiences) {
      wantedAudiences += audience.learn(lesson) ? 1 : 0;
    }
    lesson.endedDays().forEach(day -> sample.emphasize(EMPHASIS_EACH_DAY));
    sample.growTo(Math.min(MOST_ROWS, ROWS_PER_ORDER * Integer.highestOneBit(wantedAudiences)));
    return !lesson.endedDays().isEmpty();
  }

  SegmentForecast segmentForecast() {
    forecast = forecast == null ? requireNonNull(history).forecast() : forecast;
    return forecast;
  }

  /** The forecast of all the segment's impressions. */
  public WeekCurve allImpressions() {
    return segmentForecast().allImpressions();
  }

  /** At most this many recent impressions, with weights that make them stand for all. */
  public List<SampledImpression> sample(int mostRows) {
    return sample.take(mostRows);
  }

  public boolean hasTraffic() {
    return clock != null;
  }

  /** The time that the traffic has reached, or 0 before the first impression. */
  public long now() {
    return clock == null ? 0 : clock.now();
  }

  /** How many impressions have been counted. */
  public long impressions() {
    return impressions;
  }

  public boolean isInFirstDay() {
    return history == null || history.isInFirstDay();
  }

  public double meanPrice() {
    return meanPrice;
  }

  public double meanWeight() {
    return meanWeight;
  }

  /**
   * Writes all but the audiences, which their owners save.
   *
   * <pre>
   * whether there has been traffic; if not, nothing follows
   * the clock, the segment's history, the sample
   * impressions: in all, at the last lesson, and when the newest audience was added
   * the audiences that are wanted, the mean price, the mean weight
   * </pre>
   */
  public void write(ByteWriter out) {
    out.flag(clock != null);
    if (clock != null) {
      clock.write(out);
      requireNonNull(history).write(out);
      sample.write(out);
      out.varLong(impressions).varLong(impressionsAtLesson).varLong(impressionsAtNewAudience);
      out.varLong(wantedAudiences).real(meanPrice).real(meanWeight);
    }
  }

  public void read(ByteReader in) {
    if (in.flag()) {
      clock = TrafficClock.read(in);
      history = SegmentHistory.read(in, zone);
      sample = TagSample.read(in);
      impressions = in.varLong();
      impressionsAtLesson = in.varLong();
      impressionsAtNewAudience = in.varLong();
      wantedAudiences = in.varInt();
      meanPrice = in.real();
      meanWeight = in.real();
    }
  }

  /** Reads what release 3 kept of a segment's traffic, which has no sample. */
  public void readRelease3(ByteReader in) {
    if (in.flag()) {
      history = new SegmentHistory(zone, TrafficClock.clamp(in.varLong()));
      clock = TrafficClock.readRelease3(in);
      impressions = in.varLong();
      impressionsAtLesson = in.varLong();
      meanPrice = in.real();
      meanWeight = in.real();
      history.adopt(Release3Rhythm.read(in));
      noteNewAudience();
    }
  }

  CountHistory convert(Release3Rhythm matches) {
    return history == null ? new CountHistory() : history.convert(matches);
  }
}
