package io.admatch.cli.internal.report;

import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.stats.Timeline;
import io.admatch.cli.internal.terminal.Figures;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Lays out the share of the optimum over time, in a box 1000 wide and 100 high. */
final class RatioChart {
  private static final int WIDTH = 1000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final long from;
  private final long to;

  /** The bottom of the scale, in tenths. */
  private final int lowest;

  private RatioChart(List<Timeline.Point> points, double guarantee) {
    from = points.stream().mapToLong(Timeline.Point::time).min().orElse(0);
    to = points.stream().mapToLong(Timeline.Point::time).max().orElse(0);
    double least = points.stream().mapToDouble(Timeline.Point::share).reduce(guarantee, Math::min);
    lowest = (int) Math.max(0, 10 * least - 0.2);
  }

  static Map<String, ?> of(List<RunStats> runs) {
    double guarantee = runs.get(0).guarantee();
    List<Timeline.Point> points =
        runs.stream()
            .flatMap(run -> run.timeline().periods().stream())
            .flatMap(List::stream)
            .toList();
    RatioChart chart = new RatioChart(points, guarantee);
    return Map.of(
        "lines",
        runs.stream()
            .map(run -> Map.of("name", run.strategy().policy(), "path", chart.path(run.timeline())))
            .toList(),
        "levels",
        IntStream.rangeClosed(chart.lowest, 10)
            .mapToObj(tenth -> Map.of("y", chart.y(tenth / 10.0), "label", tenth * 10 + "%"))
            .toList(),
        "guaranteeY",
        chart.y(guarantee),
        "times",
        LongStream.of(chart.from, (chart.from + chart.to) / 2, chart.to)
            .limit(points.isEmpty() ? 0 : 3)
            .mapToObj(time -> TIME.format(Instant.ofEpochMilli(time)))
            .distinct()
            .toList());
  }

  /** One stroke for each period, with at most one point for each unit of width. */
  private String path(Timeline timeline) {
    StringBuilder path = new StringBuilder();
    long drawnTo = -1;
    for (List<Timeline.Point> period : timeline.periods()) {
      Map<Long, Double> lastInColumn = new TreeMap<>();
      period.forEach(point -> lastInColumn.put(x(point.time()), point.share()));
      lastInColumn.remove(drawnTo);
      char command = 'M';
      for (Map.Entry<Long, Double> point : lastInColumn.entrySet()) {
        drawnTo = point.getKey();
        path.append(command).append(drawnTo).append(' ').append(y(point.getValue()));
        command = 'L';
      }
      // A lone point still shows: as a dot, or across the chart if there is no other.
      path.append(lastInColumn.isEmpty() ? "" : from == to ? "h" + WIDTH : "h0");
    }
    return path.toString();
  }

  private long x(long time) {
    return (time - from) * WIDTH / Math.max(1, to - from);
  }

  private String y(double share) {
    return Figures.fixed(100 * (1 - share) / (1 - lowest / 10.0), 2);
  }
}
