package io.admatch.cli.internal.report;

import static java.util.stream.Collectors.toMap;

import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.FlightDelivery;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.stats.Timeline;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.text.Texts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The report's charts. */
final class Charts {
  private static final int MOST_PRICED_SEGMENTS = 3;
  private static final int MOST_FLIGHTS = 40;

  private Charts() {}

  /** The lift, or without prices the share of the optimum, of each run. */
  static Map<String, Object> score(List<RunStats> runs) {
    RunStats lead = runs.get(0);
    List<Chart.Line> lines = new ArrayList<>();
    TreeSet<Long> times = new TreeSet<>();
    for (RunStats run : runs) {
      List<Map<Long, Double>> periods =
          run.timeline().periods().stream()
              .map(
                  points ->
                      points.stream()
                          .collect(
                              toMap(
                                  Timeline.Point::time,
                                  point -> Tables.score(point.soFar(), lead))))
              .toList();
      periods.forEach(period -> times.addAll(period.keySet()));
      lines.add(
          new Chart.Line(
              run.strategy().policy().toString(), "line " + run.strategy().policy(), periods));
    }
    // The guarantee is a share of the optimum, and says nothing of the lift.
    double guarantee = lead.guarantee(null);
    if (!lead.hasPrices() && guarantee > 0 && !times.isEmpty()) {
      lines.add(
          new Chart.Line(
              "guarantee of " + lead.strategy().policy() + ", " + Figures.percent(guarantee),
              "guarantee",
              List.of(
                  Stream.of(times.first(), times.last())
                      .distinct()
                      .collect(toMap(time -> time, time -> guarantee)))));
    }
    int lowestTenth = (int) Math.max(0, 10 * Chart.valuesOf(lines).min().orElse(0) - 0.2);
    return new Chart(lines, lowestTenth / 10.0, 1)
        .model(
            "All segments together, for each period so far.",
            10 - lowestTenth,
            level -> Math.round(100 * level) + "%");
  }

  /** One chart for each of the largest segments, in prices for a thousand. */
  static List<Map<String, Object>> slotPrices(RunStats run) {
    List<Map<String, Object>> charts = new ArrayList<>();
    for (Map.Entry<String, Earnings> segment :
        Earnings.largest(run.segments(), Integer.MAX_VALUE, "segment")) {
      List<Chart.Line> lines = new ArrayList<>();
      run.slotPrices()
          .of(segment.getKey())
          .forEach(
              (advertiser, prices) ->
                  lines.add(
                      new Chart.Line(
                          Texts.printable(advertiser, 40),
                          "line tone" + lines.size(),
                          List.of(prices))));
      if (!lines.isEmpty() && charts.size() < MOST_PRICED_SEGMENTS) {
        charts.add(
            new Chart(lines, 0, Chart.valuesOf(lines).max().orElse(0))
                .model(
                    Texts.printable(segment.getKey(), Tables.LONGEST_NAME) + ":",
                    4,
                    level -> brief(1000 * level)));
      }
    }
    return charts;
  }

  static List<Map<String, Object>> flights(RunStats run) {
    return run.flights().stream().limit(MOST_FLIGHTS).map(flight -> flight(flight, run)).toList();
  }

  private static Map<String, Object> flight(FlightDelivery flight, RunStats run) {
    List<Chart.Line> lines =
        List.of(
            new Chart.Line(
                "credited",
                "line " + (flight.isShort() ? "rejection" : run.strategy().policy()),
                List.of(flight.progress())),
            new Chart.Line(
                "even pace",
                "guarantee",
                List.of(Map.of(flight.from(), 0.0, flight.until(), (double) flight.due()))));
    return Map.of(
        "name",
        Texts.printable(flight.order.id(), Tables.LONGEST_NAME),
        "segment",
        Texts.printable(flight.segment, Tables.LONGEST_NAME),
        "verdict",
        flight.verdict(),
        "goal",
        Figures.count(flight.order.flightCapacity()),
        "due",
        Figures.count(flight.due()),
        "credited",
        Figures.count(flight.credited()),
        "matched",
        Figures.count(flight.matched()),
        "chart",
        new Chart(lines, 0, Chart.valuesOf(lines).max().orElse(0)).model("", 1, Charts::brief));
  }

  private static String brief(double number) {
    if (number >= 1e12 || (number > 0 && number < 0.01)) {
      return String.format(Locale.ROOT, "%.0e", number);
    }
    if (number < 10_000) {
      return new BigDecimal(number, new MathContext(number < 1000 ? 3 : 4))
          .stripTrailingZeros()
          .toPlainString();
    }
    NumberFormat compact =
        NumberFormat.getCompactNumberInstance(Locale.ENGLISH, NumberFormat.Style.SHORT);
    compact.setMaximumFractionDigits(1);
    return compact.format(number);
  }
}
