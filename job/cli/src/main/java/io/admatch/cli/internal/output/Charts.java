package io.admatch.cli.internal.output;

import io.admatch.cli.internal.analysis.Earnings;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Timeline;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.values.Texts;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Builds the report's charts of whole runs and of slot prices. {@link ShownOrder} has the charts of
 * single orders.
 */
final class Charts {
  private static final int MOST_PRICED_SEGMENTS = 3;

  record Titled(String title, List<ChartLine> lines) {}

  private Charts() {}

  /** One line for each run, in per cent: its lift, or without prices its share of the optimum. */
  static List<ChartLine> score(List<RunStats> runs) {
    RunStats mainRun = runs.get(0);
    ZoneId zone = mainRun.orders().zone();
    List<ChartLine> lines = new ArrayList<>();
    TreeSet<Long> times = new TreeSet<>();
    for (RunStats run : runs) {
      List<TreeMap<Long, Double>> periods = new ArrayList<>();
      for (List<Timeline.Point> points : run.timeline().periods()) {
        TreeMap<Long, Double> scores = new TreeMap<>();
        points.forEach(
            point ->
                scores.put(point.time(), 100 * Math.max(0, Tables.score(point.soFar(), mainRun))));
        times.addAll(scores.keySet());
        periods.add(scores);
      }
      lines.add(ChartLine.of(run.policy(), "line " + Tables.styleClass(run), periods, zone));
    }
    // The guarantee is a share of the optimum, and says nothing of the lift.
    double guarantee = mainRun.guarantee(null);
    if (!mainRun.hasPrices() && guarantee > 0 && !times.isEmpty()) {
      TreeMap<Long, Double> level = new TreeMap<>(Map.of(times.first(), 100 * guarantee));
      level.put(times.last(), 100 * guarantee);
      lines.add(
          ChartLine.of(
              "guarantee of " + mainRun.policy() + ", " + Figures.percent(guarantee),
              "pace",
              List.of(level),
              zone));
    }
    return lines;
  }

  /**
   * One chart of slot prices for each of the largest segments, in prices per thousand impressions.
   */
  static List<Titled> slotPrices(RunStats run) {
    List<Titled> charts = new ArrayList<>();
    for (Map.Entry<String, Earnings> segment :
        Earnings.largest(run.segments(), Integer.MAX_VALUE)) {
      List<ChartLine> lines = new ArrayList<>();
      run.slotPrices()
          .of(segment.getKey())
          .forEach(
              (orderId, prices) -> {
                TreeMap<Long, Double> byThousand = new TreeMap<>(prices);
                byThousand.replaceAll((time, price) -> Math.min(Float.MAX_VALUE, 1000 * price));
                lines.add(
                    ChartLine.of(
                        Texts.printable(orderId, 40),
                        "line tone" + lines.size(),
                        List.of(byThousand),
                        run.orders().zone()));
              });
      if (!lines.isEmpty() && charts.size() < MOST_PRICED_SEGMENTS) {
        charts.add(new Titled(Texts.printable(segment.getKey(), Tables.LONGEST_NAME), lines));
      }
    }
    return charts;
  }
}
