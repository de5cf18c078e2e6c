package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.TagIndex;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.market.Periods;
import java.time.Duration;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the impressions that each of a segment's orders matches, even outside its flight or while
 * it is paused. The {@code check} command compares that supply with the order's goal.
 */
final class Supply {
  private static final double DAY = (double) Duration.ofDays(1).toMillis();

  private final List<Advertiser> orders;
  private final Periods days;
  private final TagIndex index = new TagIndex();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final long[] matches;

  /** The numbers of the orders that have not yet matched an impression during their flight. */
  private final BitSet unmatched = new BitSet();

  private final TreeSet<Long> dayStarts = new TreeSet<>();
  private @Nullable Instance day;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  Supply(List<Advertiser> orders, ZoneId zone) {
    this.orders = orders;
    this.days = new Periods(Duration.ofDays(1), zone);
    this.matches = new long[orders.size()];
    for (Advertiser order : orders) {
      index.add(numbers.size(), Targeting.parse(order.requiredTags()));
      numbers.put(order.id(), numbers.size());
    }
    unmatched.set(0, orders.size());
  }

  void add(Offer offer) {
    long time = offer.timestamp();
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    if (day == null || time < day.start() || time >= day.end()) {
      day = days.instanceAt("", time);
      dayStarts.add(day.start());
    }
    BitSet tagged = index.matching(offer.tags());
    if (offer.candidateWeights() == null) {
      for (int number = tagged.nextSetBit(0); number >= 0; number = tagged.nextSetBit(number + 1)) {
        count(number, time);
      }
      return;
    }
    for (String candidate : offer.candidateWeights().keySet()) {
      Integer number = numbers.get(candidate);
      if (number != null && tagged.get(number)) {
        count(number, time);
      }
    }
  }

  private void count(int number, long time) {
    matches[number]++;
    if (unmatched.get(number)
        && time >= orders.get(number).start()
        && time < orders.get(number).end()) {
      unmatched.clear(number);
    }
  }

  /**
   * The number of calendar days that have traffic, but no more than the traffic's length rounded up
   * to days. So 24 hours from noon to noon count as one day.
   */
  long days() {
    return Math.min(dayStarts.size(), Math.max(1, (long) Math.ceil((latest - earliest) / DAY)));
  }

  /** The hours from the segment's first impression to its last. */
  double hours() {
    return (latest - earliest) / DAY * 24;
  }

  double matchesPerDay(Advertiser order) {
    return matches[requireNonNull(numbers.get(order.id()))] / (double) days();
  }

  /** The orders with required tags that were in flight on a day with traffic, and matched none. */
  Stream<Advertiser> neverMatched() {
    return unmatched.stream()
        .mapToObj(orders::get)
        .filter(
            order -> !order.paused() && !order.requiredTags().isEmpty() && isInFlightOnADay(order));
  }

  private boolean isInFlightOnADay(Advertiser order) {
    Long last = dayStarts.lower(order.end());
    return last != null && days.instanceAt("", last).end() > order.start();
  }
}
