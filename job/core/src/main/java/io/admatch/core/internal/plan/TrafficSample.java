package io.admatch.core.internal.plan;

import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.machines.Offsets;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * A priority sample of impressions (Duffield, Lund and Thorup 2007). Those that matter more are
 * likelier to be kept, and stand for fewer others, so its estimates have no bias.
 */
public final class TrafficSample {
  /**
   * One impression in the sample.
   *
   * @param emphasis how much it counts; more for later impressions
   * @param importance its emphasis times how much it matters
   */
  public record Draw(long serial, double emphasis, double importance, Match match) {
    /** The importance over a number in (0, 1] that depends on the serial alone. */
    double priority() {
      return priorityOf(serial, importance);
    }
  }

  private static final int SMALLEST = 64;
  private static final int LARGEST = 1024;

  /** The sample grows with the traffic, so that a thin segment's plans stay cheap. */
  private static final int IMPRESSIONS_PER_DRAW = 12;

  private final PriorityQueue<Draw> draws =
      new PriorityQueue<>(
          1, Comparator.comparingDouble(Draw::priority).thenComparingLong(Draw::serial));
  private Consumer<Draw> listener = draw -> {};

  /** The greatest priority that has been turned out. */
  double threshold;

  public void listen(Consumer<Draw> listener) {
    this.listener = listener;
  }

  private static double priorityOf(long serial, double importance) {
    return importance / Offsets.of(0, (int) serial);
  }

  void offer(long serial, double emphasis, double importance, Match match) {
    if (priorityOf(serial, importance) > threshold) {
      Draw draw = new Draw(serial, emphasis, importance, match);
      add(draw);
      listener.accept(draw);
    }
  }

  /** Takes in a draw, and turns out the least if there are too many. Serials must rise. */
  public void add(Draw draw) {
    draws.add(draw);
    if (draws.size() > Math.min(LARGEST, SMALLEST + draw.serial() / IMPRESSIONS_PER_DRAW)) {
      threshold = Math.max(threshold, draws.remove().priority());
    }
  }

  /** The emphasis of all the impressions that a draw stands for. */
  double massOf(Draw draw) {
    return draw.emphasis() * Math.max(1, threshold / draw.importance());
  }

  public int size() {
    return draws.size();
  }

  /** Oldest first. */
  public List<Draw> draws() {
    return draws.stream().sorted(Comparator.comparingLong(Draw::serial)).toList();
  }
}
