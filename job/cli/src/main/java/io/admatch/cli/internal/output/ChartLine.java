package io.admatch.cli.internal.output;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * One line of a chart, as the report's script draws it.
 *
 * @param style the line's classes in the style sheet
 * @param points pairs of a local time, in minutes from 1970, and a value. An empty list is a break
 *     in the line.
 */
record ChartLine(String name, String style, List<List<Number>> points) {
  private static final int MOST_POINTS = 1000;

  /**
   * Makes a line from its unbroken strokes, each a map from epoch milliseconds to values. Points
   * are thinned out if there are too many.
   */
  static ChartLine of(
      String name, String style, List<? extends SortedMap<Long, Double>> strokes, ZoneId zone) {
    int step = 1 + strokes.stream().mapToInt(Map::size).sum() / MOST_POINTS;
    List<List<Number>> points = new ArrayList<>();
    int count = 0;
    for (SortedMap<Long, Double> stroke : strokes) {
      int before = points.size();
      for (Map.Entry<Long, Double> point : stroke.entrySet()) {
        if (count++ % step == 0) {
          points.add(List.of(minutes(point.getKey(), zone), point.getValue().floatValue()));
        }
      }
      if (points.size() > before) {
        points.add(List.of());
      }
    }
    return new ChartLine(name, style, points);
  }

  static long minutes(long millis, ZoneId zone) {
    return Instant.ofEpochMilli(millis).atZone(zone).toLocalDateTime().toEpochSecond(ZoneOffset.UTC)
        / 60;
  }
}
