package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Records how the yield and the optimum grow through each period, summed over all segments, for the
 * report's chart. To bound the memory, its time step doubles when there are too many steps.
 */
public final class Timeline {
  private static final int MOST_STEPS = 8000;

  /** The yields of a period so far. */
  public record Point(long time, Yields soFar) {}

  /** What was gained in each step of time, by period start and then by the step's end. */
  private final TreeMap<Long, TreeMap<Long, Yields>> periods = new TreeMap<>();

  /** The yields in the latest window of each open period, by segment and period start. */
  private final Map<List<Object>, Yields> latestYields = new HashMap<>();

  private long stepMillis = 1;
  private int steps;

  void add(MetricsV4 metrics) {
    List<Object> instance = List.of(metrics.getSegment(), metrics.getPeriodStart());
    if (metrics.getScope() == Scope.PERIOD) {
      latestYields.remove(instance);
      return;
    }
    Yields now = MetricsRecords.yieldsOf(metrics);
    Yields gain = now.minus(requireNonNullElse(latestYields.put(instance, now), Yields.NONE));
    add(metrics.getPeriodStart().toEpochMilli(), metrics.getEnd().toEpochMilli(), gain);
    if (steps > MOST_STEPS + 2 * periods.size()) {
      coarsen();
    }
  }

  private void add(long periodStart, long time, Yields gain) {
    TreeMap<Long, Yields> period = periods.computeIfAbsent(periodStart, start -> new TreeMap<>());
    steps -= period.size();
    period.merge(time - (time - periodStart) % stepMillis, gain, Yields::plus);
    steps += period.size();
  }

  private void coarsen() {
    Map<Long, TreeMap<Long, Yields>> finer = new TreeMap<>(periods);
    periods.clear();
    steps = 0;
    stepMillis *= 2;
    finer.forEach((start, period) -> period.forEach((time, gain) -> add(start, time, gain)));
  }

  /** The points of each period, in order of time. */
  public List<List<Point>> periods() {
    List<List<Point>> all = new ArrayList<>();
    for (TreeMap<Long, Yields> period : periods.values()) {
      List<Point> points = new ArrayList<>();
      Yields soFar = Yields.NONE;
      for (Map.Entry<Long, Yields> step : period.entrySet()) {
        soFar = soFar.plus(step.getValue());
        points.add(new Point(step.getKey(), soFar));
      }
      all.add(points);
    }
    return all;
  }
}
