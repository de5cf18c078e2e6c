package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.MatchedImpressionFormat;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.ledger.Rates;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The few impressions of a period that some order would pay the most for. The estimate counts them
 * for certain. A uniform sample would miss most of them, and let each of the others stand for
 * dozens.
 */
final class MostValuable {
  private static final int MOST_ROWS = 512;

  private record Entry(double bestGain, long serial, UniformSample.Row row) {}

  private static final Comparator<Entry> LEAST_FIRST =
      Comparator.comparingDouble(Entry::bestGain).thenComparingLong(Entry::serial);

  private final Orders orders;
  private final PriorityQueue<Entry> entries = new PriorityQueue<>(LEAST_FIRST);
  private long serial;

  /**
   * Exactly the impressions whose best gain is above this are kept. Ties are left to the sample.
   */
  private double threshold;

  /**
   * What each order pays. Unlike the orders' own rates, these stay as they are when a capacity is
   * 0.
   */
  private final Rates rates = new Rates();

  private int[] numbers = {};

  MostValuable(Orders orders) {
    this.orders = orders;
  }

  void offer(CurrentImpression impression) {
    followJoiners();
    if (impression.bestGain(rates) > threshold) {
      offer(new UniformSample.Row(impression.toMatchedImpression(), orders.size()));
    }
  }

  void offer(UniformSample.Row row) {
    double gain = bestGainOf(row);
    if (gain > threshold) {
      entries.add(new Entry(gain, serial++, row));
      threshold = entries.size() > MOST_ROWS ? entries.element().bestGain() : threshold;
      while (!entries.isEmpty() && entries.element().bestGain() <= threshold) {
        entries.remove();
      }
    }
  }

  private void followJoiners() {
    if (numbers.length < orders.size()) {
      IntStream.range(numbers.length, orders.size())
          .forEach(number -> rates.addAsListed(orders.get(number)));
      numbers = new int[orders.size()];
    }
  }

  private double bestGainOf(UniformSample.Row row) {
    followJoiners();
    MatchedImpression impression = row.impression();
    double best = 0;
    for (int i = impression.unpack(row.known(), numbers) - 1; i >= 0; i--) {
      best = Math.max(best, rates.gain(numbers[i], impression.weightAt(i), impression.price));
    }
    return best;
  }

  /** The kept impressions, in a sequence that no restore changes. */
  List<UniformSample.Row> rows() {
    return entries.stream().sorted(LEAST_FIRST).map(Entry::row).toList();
  }

  /** Tells which rows of the sample are among the impressions that are kept now. */
  Predicate<UniformSample.Row> membership() {
    double above = threshold;
    return row -> bestGainOf(row) > above;
  }

  void write(ByteWriter out) {
    out.real(threshold).varLong(entries.size());
    rows()
        .forEach(row -> MatchedImpressionFormat.write(row.impression(), out.varLong(row.known())));
  }

  void read(ByteReader in) {
    threshold = in.real();
    for (int left = in.length(); left > 0; left--) {
      int known = in.varInt();
      offer(new UniformSample.Row(MatchedImpressionFormat.read(in), known));
    }
  }
}
