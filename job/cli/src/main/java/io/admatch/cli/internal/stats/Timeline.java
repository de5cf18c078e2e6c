package io.admatch.cli.internal.stats;

import static java.util.Objects.requireNonNullElse;

import io.admatch.schema.Metrics;
import io.admatch.schema.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Value against the optimum through each period, over all segments, in bounded memory. */
public final class Timeline {
  private static final int MOST_STEPS = 8000;

  /** The share of the optimum in a period so far. */
  public record Point(long time, double share) {}

  /** What was gained in each step of time, by period start and then by the step's end. */
  private final TreeMap<Long, TreeMap<Long, Earnings>> periods = new TreeMap<>();

  /** By segment and period start, while the period is open. */
  private final Map<List<Object>, Double> optima = new HashMap<>();

  private long stepMillis = 1;
  private int steps;

  void add(Metrics metrics) {
    List<Object> instance = List.of(metrics.getSegment(), metrics.getPeriodStart());
    if (metrics.getScope() == Scope.PERIOD) {
      optima.remove(instance);
      return;
    }
    Earnings gain = new Earnings();
    gain.value = metrics.getValueGained();
    gain.optimum =
        metrics.getOptimum() - requireNonNullElse(optima.put(instance, metrics.getOptimum()), 0.0);
    add(metrics.getPeriodStart().toEpochMilli(), metrics.getEnd().toEpochMilli(), gain);
    if (steps > MOST_STEPS + 2 * periods.size()) {
      coarsen();
    }
  }

  private void add(long periodStart, long time, Earnings gain) {
    TreeMap<Long, Earnings> period = periods.computeIfAbsent(periodStart, start -> new TreeMap<>());
    steps -= period.size();
    period.merge(time - (time - periodStart) % stepMillis, gain, Earnings::plus);
    steps += period.size();
  }

  private void coarsen() {
    Map<Long, TreeMap<Long, Earnings>> finer = new TreeMap<>(periods);
    periods.clear();
    steps = 0;
    stepMillis *= 2;
    finer.forEach((start, period) -> period.forEach((time, gain) -> add(start, time, gain)));
  }

  /** The points of each period, in order of time. */
  public List<List<Point>> periods() {
    List<List<Point>> all = new ArrayList<>();
    for (TreeMap<Long, Earnings> period : periods.values()) {
      List<Point> points = new ArrayList<>();
      Earnings soFar = new Earnings();
      for (Map.Entry<Long, Earnings> step : period.entrySet()) {
        soFar = soFar.plus(step.getValue());
        points.add(new Point(step.getKey(), soFar.share()));
      }
      all.add(points);
    }
    return all;
  }
}
