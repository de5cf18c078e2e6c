package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.formats.internal.values.Texts;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Warns when a segment has so many orders that another {@code --optimum} or {@code --window} would
 * suit it better. Each kind of warning is given once.
 */
public final class SizeWarnings {
  /**
   * From this many orders in a period, computing the exact optimum takes most of the job's time.
   */
  private static final int SLOW_ORDERS = 200;

  private static final int MANY_ORDERS = 1000;
  private static final long MANY_ROWS_A_DAY = 500_000;

  private enum Warning {
    SLOW,
    FALLS_BACK,
    LARGE_WINDOWS
  }

  private final MarketRules rules;
  private final Consumer<String> warn;
  private final Set<Warning> alreadyGiven = EnumSet.noneOf(Warning.class);

  public SizeWarnings(MarketRules rules, Consumer<String> warn) {
    this.rules = rules;
    this.warn = warn;
  }

  public void check(Map<String, List<Advertiser>> roster, boolean mayHavePrices) {
    roster.forEach((segment, orders) -> check(segment, orders, mayHavePrices));
  }

  /**
   * Whether to check a segment that has just grown to this many orders. A check visits every order,
   * so it runs only at the optimum's thresholds and at powers of two.
   */
  public static boolean isWorthChecking(int orders) {
    return orders == SLOW_ORDERS
        || orders == Optimum.MOST_EXACT_ORDERS + 1
        || Integer.bitCount(orders) == 1;
  }

  /**
   * Checks one segment.
   *
   * @param mayHavePrices whether impressions may have exchange prices or candidates. With either,
   *     the optimum can no longer be found by sorting.
   */
  public void check(String segment, List<Advertiser> orders, boolean mayHavePrices) {
    if (orders.size() < SLOW_ORDERS) {
      return;
    }
    String name = Texts.quote(segment);
    int[] counts = countsInFlight(orders);
    int most = Arrays.stream(counts).max().orElse(0);
    if (mayHavePrices || !orders.stream().allMatch(RosterEntry::isPlain)) {
      int mostExact =
          Arrays.stream(counts).filter(count -> count <= Optimum.MOST_EXACT_ORDERS).max().orElse(0);
      boolean exact =
          rules.optimum() == null
              ? orders.stream().allMatch(order -> order.reservation() == null)
              : rules.optimum() == Optimum.Choice.EXACT;
      if (exact && mostExact >= SLOW_ORDERS) {
        warnOnce(
            Warning.SLOW,
            String.format(
                Locale.ROOT,
                "Segment %s has %,d orders in one period. With prices or targeting, their exact optimum is slow; --optimum estimate is many times faster, and can change the decisions of planned.",
                name,
                mostExact));
      }
      if (rules.optimum() == Optimum.Choice.EXACT && most > Optimum.MOST_EXACT_ORDERS) {
        warnOnce(
            Warning.FALLS_BACK,
            String.format(
                Locale.ROOT,
                "Segment %s has %,d orders in its fullest period. With prices or targeting, --optimum exact falls back to the estimate in any period with over 1,000.",
                name,
                most));
      }
    }
    long window = Math.min(rules.window().toMillis(), rules.periods().length().toMillis());
    long rows = most * Duration.ofDays(1).toMillis() / window;
    if (most >= MANY_ORDERS && rows >= MANY_ROWS_A_DAY && window < Duration.ofHours(1).toMillis()) {
      warnOnce(
          Warning.LARGE_WINDOWS,
          String.format(
              Locale.ROOT,
              "Every window of segment %s lists its %,d orders, which makes %,d rows a day; --window 1h writes fewer.",
              name,
              most,
              rows));
    }
  }

  /**
   * Counts the unpaused orders whose flight overlaps a period. The result has one count for each
   * period in which orders start or drop out.
   */
  private int[] countsInFlight(List<Advertiser> orders) {
    TreeMap<Long, Integer> changes = new TreeMap<>();
    for (Advertiser order : orders) {
      if (!order.paused()) {
        changes.merge(
            order.start() <= 0 ? Long.MIN_VALUE : periodAt(order.start()).start(), 1, Integer::sum);
        if (order.end() < Long.MAX_VALUE) {
          changes.merge(periodAt(order.end() - 1).end(), -1, Integer::sum);
        }
      }
    }
    int[] counts = changes.values().stream().mapToInt(Integer::intValue).toArray();
    Arrays.parallelPrefix(counts, Integer::sum);
    return counts;
  }

  private Instance periodAt(long time) {
    return rules.periods().instanceAt("", time);
  }

  private void warnOnce(Warning warning, String text) {
    if (alreadyGiven.add(warning)) {
      warn.accept(text);
    }
  }
}
