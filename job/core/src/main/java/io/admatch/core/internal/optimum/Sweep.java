package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.ledger.Rates;
import io.admatch.core.internal.util.QuickMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the first rows of a sample, which finds where each impression would go at one set
 * of slot prices. An impression is shared among the orders and the exchange by a soft maximum of
 * its gains less the prices. The <em>blur</em> is the width of that soft maximum.
 *
 * <p>The pass runs in parts. It copies what it depends on, so its result does not depend on when
 * the parts run.
 */
final class Sweep {
  /** A choice that is this many blurs behind the best gets no share. */
  static final double REACH = 6;

  /** The fixed cost of a row against the budget, counted in matches. */
  private static final int ROW_COST = 20;

  // This array and the next four are indexed by order number.

  final int[] capacities;

  /** The sum of each order's shares of the rows. */
  final double[] loads;

  /** Over the rows where an order is best, the sum of its share times its lead on the next best. */
  final double[] leads;

  /** Over all rows, the sum of an order's share times its gain beyond its slot price. */
  final double[] surpluses;

  /** The least by which an order is behind the best choice, in the rows where it gets no share. */
  final double[] deficits;

  /** The rows of the sample that have been visited, and those of them that count. */
  private int visited;

  private int rows;

  // The most valuable impressions are visited last, when it is known how many impressions a row of
  // the sample stands for. The sample's own copies of them do not count.
  private final List<UniformSample.Row> certain;
  private final Predicate<UniformSample.Row> isCertain;
  private final long impressions;
  private int certainVisited;

  /** The sum of the shares that go to orders rather than to the exchange. */
  double sold;

  final double blur;

  private final List<UniformSample.Row> sample;
  private final long budget;
  private long spent;

  private final Rates rates;
  private final double[] prices;
  private final int[] untargeted;

  // Scratch space, which is reused for every row.
  private final int[] numbers;
  private final double[] margins;
  private final double[] shares;

  /**
   * Prepares a pass, which {@link #advance} then runs.
   *
   * @param prices the slot prices, which must not change until the pass is done
   * @param budget how many matches the pass may visit in all
   */
  Sweep(
      Orders orders,
      double[] prices,
      double blur,
      List<UniformSample.Row> sample,
      @Nullable MostValuable mostValuable,
      long impressions,
      long budget) {
    this.impressions = impressions;
    this.certain = mostValuable == null ? List.of() : mostValuable.rows();
    this.isCertain = mostValuable == null ? row -> false : mostValuable.membership();
    this.sample = new ArrayList<>(sample);
    this.budget = budget;
    this.rates = orders.rates().copy();
    capacities = IntStream.range(0, prices.length).map(n -> slotsOf(orders.get(n))).toArray();
    this.prices = prices;
    this.blur = blur;
    untargeted =
        IntStream.range(0, prices.length)
            .filter(number -> orders.get(number).targeting().isEmpty())
            .toArray();
    loads = new double[prices.length];
    leads = new double[prices.length];
    surpluses = new double[prices.length];
    deficits = new double[prices.length];
    Arrays.fill(deficits, Double.POSITIVE_INFINITY);
    numbers = new int[prices.length];
    margins = new double[prices.length];
    shares = new double[prices.length];
  }

  /**
   * A reservation's capacity is well above what it is meant to get. Counting only what it has been
   * credited makes the lift say how well the same deliveries could have been placed.
   */
  private static int slotsOf(Order order) {
    return order.reservation == null ? order.capacity() : order.credited();
  }

  /** Takes rows for about this many more matches, and returns whether the pass is done. */
  boolean advance(long matches) {
    long stop = spent + Math.min(matches, Long.MAX_VALUE / 2);
    for (; visited < sample.size() && spent < Math.min(budget, stop); visited++) {
      if (!isCertain.test(sample.get(visited))) {
        visit(sample.get(visited), 1);
        rows++;
      }
    }
    boolean hasSampled = visited == sample.size() || spent >= budget;
    for (; hasSampled && certainVisited < certain.size() && spent < stop; certainVisited++) {
      visit(certain.get(certainVisited), 1 / massOfARow());
    }
    return hasSampled && certainVisited == certain.size();
  }

  /**
   * How many impressions one row of the sample stands for, which is also the unit of all the sums.
   */
  double massOfARow() {
    return rows == 0 ? 1 : (double) (impressions - certain.size()) / rows;
  }

  private void visit(UniformSample.Row row, double worthInRows) {
    int count = unpack(row);
    add(row.impression(), count, worthInRows);
    spent += ROW_COST + count;
  }

  /**
   * Lists the orders that may have a row's impression, and returns how many there are. An order
   * that joined later is included only if it has no targeting and the impression had no candidates.
   */
  private int unpack(UniformSample.Row row) {
    int count = row.impression().unpack(row.known(), numbers);
    for (int i = untargeted.length - 1;
        i >= 0 && untargeted[i] >= row.known() && row.impression().weights == null;
        i--) {
      numbers[count++] = untargeted[i];
    }
    return count;
  }

  private void add(MatchedImpression impression, int count, double worthInRows) {
    double best = 0;
    double second = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double weight = impression.weightAt(i);
      double margin = rates.gain(numbers[i], weight, impression.price) - prices[numbers[i]];
      margins[i] = margin;
      if (margin > second) {
        second = Math.min(best, margin);
        best = Math.max(best, margin);
      }
    }
    double least = best - REACH * blur;
    double total = least < 0 ? QuickMath.exp(-best / blur) : 0;
    int near = 0;
    for (int i = 0; i < count; i++) {
      int number = numbers[i];
      double margin = margins[i];
      if (margin >= least) {
        numbers[near] = number;
        margins[near] = margin;
        shares[near] = QuickMath.exp((margin - best) / blur);
        total += shares[near++];
      } else if (best - margin < deficits[number]) {
        deficits[number] = best - margin;
      }
    }
    for (int i = 0; i < near; i++) {
      double share = worthInRows * shares[i] / total;
      loads[numbers[i]] += share;
      leads[numbers[i]] += margins[i] == best ? share * (best - second) : 0;
      surpluses[numbers[i]] += share * margins[i];
      sold += share;
    }
  }
}
