package io.admatch.cli.internal.report;

import io.admatch.cli.internal.terminal.Figures;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Lays out lines over time, in a box 1000 wide and 100 high. */
final class Chart {
  private static final int WIDTH = 1000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /**
   * One line, which may have breaks.
   *
   * @param style its class in the style sheet
   * @param strokes values by time
   */
  record Line(String name, String style, List<? extends Map<Long, Double>> strokes) {}

  private final List<Line> lines;
  private final LongSummaryStatistics times;
  private final double low;
  private final double high;

  /** Values outside the range are drawn at its edge. */
  Chart(List<Line> lines, double low, double high) {
    this.lines = lines;
    this.low = low;
    this.high = high > low ? high : low + 1;
    times =
        lines.stream()
            .flatMap(line -> line.strokes().stream())
            .flatMap(stroke -> stroke.keySet().stream())
            .mapToLong(Long::longValue)
            .summaryStatistics();
  }

  static DoubleStream valuesOf(List<Line> lines) {
    return lines.stream()
        .flatMap(line -> line.strokes().stream())
        .flatMap(stroke -> stroke.values().stream())
        .mapToDouble(Double::doubleValue);
  }

  /** What the template needs, with the range cut into a number of labelled steps. */
  Map<String, Object> model(String title, int steps, DoubleFunction<String> label) {
    return Map.of(
        "title",
        title,
        "lines",
        lines.stream()
            .map(line -> Map.of("name", line.name(), "style", line.style(), "path", path(line)))
            .toList(),
        "levels",
        IntStream.rangeClosed(0, steps)
            .mapToDouble(step -> low + (high - low) * step / steps)
            .mapToObj(level -> Map.of("y", y(level), "label", label.apply(level)))
            .toList(),
        "times",
        LongStream.of(times.getMin(), times.getMin() / 2 + times.getMax() / 2, times.getMax())
            .limit(times.getCount() == 0 ? 0 : 3)
            .mapToObj(time -> TIME.format(Instant.ofEpochMilli(time)))
            .distinct()
            .toList());
  }

  /** With at most one point for each unit of width. */
  private String path(Line line) {
    StringBuilder path = new StringBuilder();
    long drawnTo = -1;
    for (Map<Long, Double> stroke : line.strokes()) {
      Map<Long, Double> lastInColumn = new TreeMap<>();
      new TreeMap<>(stroke).forEach((time, value) -> lastInColumn.put(x(time), value));
      lastInColumn.remove(drawnTo);
      char command = 'M';
      for (Map.Entry<Long, Double> point : lastInColumn.entrySet()) {
        drawnTo = point.getKey();
        path.append(command).append(drawnTo).append(' ').append(y(point.getValue()));
        command = 'L';
      }
      // A lone point still shows: as a dot, or across the chart if there is no other.
      path.append(
          lastInColumn.isEmpty() ? "" : times.getMin() == times.getMax() ? "h" + WIDTH : "h0");
    }
    return path.toString();
  }

  private long x(long time) {
    return (time - times.getMin()) * WIDTH / Math.max(1, times.getMax() - times.getMin());
  }

  private String y(double value) {
    return Figures.fixed(100 * (high - Math.max(low, Math.min(high, value))) / (high - low), 2);
  }
}
