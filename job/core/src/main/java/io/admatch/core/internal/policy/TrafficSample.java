package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.util.SplitMix;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * The {@link Planner}'s sample of the traffic, drawn by priority sampling (Duffield, Lund and
 * Thorup, 2007). An impression that matters more is likelier to be kept and stands for fewer
 * others, so estimates from the sample have no bias.
 */
public final class TrafficSample {
  /** One impression in the sample. */
  public static final class Draw implements Comparable<Draw> {
    public final long serial;

    /** How much the impression counts in a plan. Later impressions count more. */
    public final double emphasis;

    /** The emphasis, scaled down if the impression was far below every slot price. */
    public final double importance;

    public final MatchedImpression impression;
    private final double priority;
    private boolean evicted;

    public Draw(long serial, double emphasis, double importance, MatchedImpression impression) {
      this.serial = serial;
      this.emphasis = emphasis;
      this.importance = importance;
      this.impression = impression;
      this.priority = priorityOf(serial, importance);
    }

    @Override
    public int compareTo(Draw other) {
      return priority == other.priority
          ? Long.compare(serial, other.serial)
          : Double.compare(priority, other.priority);
    }
  }

  private static final int SMALLEST = 64;
  private static final int LARGEST = 1024;

  /** The sample grows with the traffic, so that a thin segment's plans stay cheap. */
  private static final int IMPRESSIONS_PER_DRAW = 12;

  private final PriorityQueue<Draw> byPriority = new PriorityQueue<>(1);

  /** The draws, oldest first. Evicted draws stay in this list until the next sweep. */
  private final List<Draw> byAge = new ArrayList<>(0);

  private Consumer<Draw> listener = draw -> {};

  /** The greatest priority of any evicted draw, which a new draw must exceed. */
  double threshold;

  public void listen(Consumer<Draw> listener) {
    this.listener = listener;
  }

  /** The importance divided by a pseudo-random number in (0, 1] that depends only on the serial. */
  private static double priorityOf(long serial, double importance) {
    // Only the serial's low 32 bits are used, because decisions must stay as in earlier releases.
    int index = (int) serial;
    return importance / SplitMix.uniform(0, index);
  }

  boolean wants(long serial, double importance) {
    return priorityOf(serial, importance) > threshold;
  }

  void offer(long serial, double emphasis, double importance, MatchedImpression impression) {
    if (wants(serial, importance)) {
      Draw draw = new Draw(serial, emphasis, importance, impression);
      add(draw);
      listener.accept(draw);
    }
  }

  /** Adds a draw, and evicts the lowest priority if there are too many. Serials must rise. */
  public void add(Draw draw) {
    byPriority.add(draw);
    byAge.add(draw);
    if (size() > Math.min(LARGEST, SMALLEST + draw.serial / IMPRESSIONS_PER_DRAW)) {
      Draw least = byPriority.remove();
      least.evicted = true;
      threshold = Math.max(threshold, least.priority);
    }
    if (byAge.size() > 2 * size()) {
      sweep();
    }
  }

  private void sweep() {
    byAge.removeIf(draw -> draw.evicted);
  }

  /** The emphasis of all the impressions that a draw stands for. */
  double massOf(Draw draw) {
    return draw.emphasis * Math.max(1, threshold / draw.importance);
  }

  public int size() {
    return byPriority.size();
  }

  /** The draws, oldest first. The list is valid until the next draw is added. */
  public List<Draw> draws() {
    sweep();
    return byAge;
  }
}
