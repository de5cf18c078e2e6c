package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.Targeting;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts what each of a segment's orders matches in a recording, whose impressions may come in any
 * sequence. {@link Projection} then makes the same forecasts from the counts as a live job would.
 */
public final class RecordedTraffic {
  /** The rows of the sample of all days, as a share of those of one weekday's sample. */
  private static final double ROWS_OF_ALL_DAYS = 0.5;

  private static final int FIRST_COUNT_FOR_RARITIES = 256;

  final ZoneId zone;
  private final List<Advertiser> orders;
  private final MatchCounter counter = new MatchCounter();

  /** The numbers of the orders that have not yet matched an impression during their flight. */
  private final BitSet unmatchedInFlight = new BitSet();

  /** The days with traffic, by start. */
  final TreeMap<Long, RecordedDay> days = new TreeMap<>();

  private @Nullable RecordedDay lastDay;
  private long impressions;
  private long nextCountForRarities = FIRST_COUNT_FOR_RARITIES;

  // The fields below are empty unless a projection is wanted.
  final long[] impressionsByHour;

  /** By local hour, and then by order number. */
  final long[][] matchesByHour;

  /** A sample for each weekday from Monday on, and last one of all days. */
  final List<TagSample> samples = new ArrayList<>(0);

  /**
   * Starts with no impressions. Orders are numbered by their place in the list.
   *
   * @param rowsPerWeekday the size of each weekday's sample, or 0 if no projection is wanted
   */
  public RecordedTraffic(List<Advertiser> orders, ZoneId zone, int rowsPerWeekday) {
    this.zone = zone;
    this.orders = orders;
    orders.forEach(order -> counter.add(order.id(), Targeting.parse(order.requiredTags())));
    unmatchedInFlight.set(0, orders.size());
    impressionsByHour = new long[rowsPerWeekday > 0 ? WeekCurve.HOURS : 0];
    matchesByHour = new long[impressionsByHour.length][orders.size()];
    if (rowsPerWeekday > 0) {
      Stream.generate(() -> new TagSample(rowsPerWeekday))
          .limit(WeekCurve.DAYS)
          .forEach(samples::add);
      samples.add(new TagSample((int) (ROWS_OF_ALL_DAYS * rowsPerWeekday)));
    }
  }

  public void add(Offer offer) {
    long time = offer.timestamp();
    RecordedDay day = dayOf(time);
    day.add(time);
    impressions++;
    BitSet matching = counter.matching(offer);
    long rarities = counter.count(matching);
    if (matching.intersects(unmatchedInFlight)) {
      noteMatchesInFlight(matching, time);
    }
    if (!samples.isEmpty()) {
      addToProjection(offer, day, matching, MatchCounter.importance(rarities, orders.size()));
    }
  }

  private RecordedDay dayOf(long time) {
    if (lastDay == null || time < lastDay.start || time >= lastDay.end) {
      Map.Entry<Long, RecordedDay> before = days.floorEntry(time);
      lastDay =
          before != null && time < before.getValue().end
              ? before.getValue()
              : new RecordedDay(
                  LocalDate.ofInstant(Instant.ofEpochMilli(time), zone),
                  zone,
                  samples.isEmpty() ? 0 : orders.size());
      days.put(lastDay.start, lastDay);
    }
    return lastDay;
  }

  private void noteMatchesInFlight(BitSet matching, long time) {
    for (int number = matching.nextSetBit(0);
        number >= 0;
        number = matching.nextSetBit(number + 1)) {
      if (unmatchedInFlight.get(number)
          && time >= orders.get(number).start()
          && time < orders.get(number).end()) {
        unmatchedInFlight.clear(number);
      }
    }
  }

  private void addToProjection(Offer offer, RecordedDay day, BitSet matching, double importance) {
    int timeOfDay =
        day.end - day.start == WeekCurve.DAY
            ? (int) (offer.timestamp() - day.start)
            : 1000
                * LocalTime.ofInstant(Instant.ofEpochMilli(offer.timestamp()), zone)
                    .toSecondOfDay();
    int hour = WeekCurve.hourOf(timeOfDay);
    impressionsByHour[hour]++;
    for (int number = matching.nextSetBit(0);
        number >= 0;
        number = matching.nextSetBit(number + 1)) {
      matchesByHour[hour][number]++;
      day.matches[number]++;
    }
    samples.get(day.weekday()).offer(impressions, importance, offer, timeOfDay);
    samples.get(WeekCurve.DAYS).offer(impressions, importance, offer, timeOfDay);
    if (impressions == nextCountForRarities) {
      nextCountForRarities += nextCountForRarities / 2;
      for (int number = 0; number < orders.size(); number++) {
        long matches = counter.matches(number);
        counter.set(number, matches, MatchCounter.rarityOf((double) matches, (double) impressions));
      }
    }
  }

  public List<Advertiser> orders() {
    return orders;
  }

  /** How many of the recorded impressions an order matches, in and out of its flight. */
  public long matches(int number) {
    return counter.matches(number);
  }

  /** The hours from the first impression to the last. */
  public double hours() {
    return days.isEmpty()
        ? 0
        : ((double) days.lastEntry().getValue().latest - days.firstEntry().getValue().earliest)
            / WeekCurve.HOUR;
  }

  /**
   * The number of calendar days that have traffic, but no more than the traffic's length rounded up
   * to days. So 24 hours from noon to noon count as one day.
   */
  public long days() {
    return Math.min(days.size(), Math.max(1, (long) Math.ceil(hours() / WeekCurve.HOURS)));
  }

  /** The orders with required tags that were in flight on a day with traffic, and matched none. */
  public Stream<Advertiser> neverMatched() {
    return unmatchedInFlight.stream()
        .mapToObj(orders::get)
        .filter(
            order -> !order.paused() && !order.requiredTags().isEmpty() && isInFlightOnADay(order));
  }

  private boolean isInFlightOnADay(Advertiser order) {
    Map.Entry<Long, RecordedDay> last = days.lowerEntry(order.end());
    return last != null && last.getValue().end > order.start();
  }
}
