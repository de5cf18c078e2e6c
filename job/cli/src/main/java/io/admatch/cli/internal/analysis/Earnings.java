package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.MetricsV4;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The totals of one segment, or of a whole run, over its closed periods.
 *
 * @param exchangeLost the prices of the impressions disposed of
 */
public record Earnings(
    long impressions, long served, long credited, Yields yields, double exchangeLost) {
  public static final Earnings NONE = new Earnings(0, 0, 0, Yields.NONE, 0);

  static Earnings of(MetricsV4 period) {
    return new Earnings(
        period.getImpressions(),
        period.getAssigned(),
        period.getAssigned() - period.getDisposed(),
        MetricsRecords.yieldsOf(period),
        period.getExchangeLost());
  }

  public Earnings plus(Earnings other) {
    return new Earnings(
        impressions + other.impressions,
        served + other.served,
        credited + other.credited,
        yields.plus(other.yields),
        exchangeLost + other.exchangeLost);
  }

  /** Returns these totals with an optimum that another run has computed. */
  public Earnings withOptimum(double optimum) {
    return new Earnings(
        impressions,
        served,
        credited,
        new Yields(yields.value(), yields.exchangeValue(), yields.exchangeOnly(), optimum),
        exchangeLost);
  }

  public double servedPerCredited() {
    return credited == 0 ? 0 : served / (double) credited;
  }

  /** The largest segments, followed by a row that sums up any others. */
  public static List<Map.Entry<String, Earnings>> largest(Map<String, Earnings> rows, int limit) {
    List<Map.Entry<String, Earnings>> sorted = new ArrayList<>(rows.entrySet());
    sorted.sort(
        Comparator.comparingDouble(
                (Map.Entry<String, Earnings> row) ->
                    -Math.max(row.getValue().yields.optimum(), row.getValue().yields.value()))
            .thenComparing(Map.Entry::getKey));
    if (sorted.size() <= limit) {
      return sorted;
    }
    List<Map.Entry<String, Earnings>> rest = sorted.subList(limit - 1, sorted.size());
    Earnings others = rest.stream().map(Map.Entry::getValue).reduce(NONE, Earnings::plus);
    String name = "(" + Figures.count(rest.size(), "smaller segment") + ")";
    rest.clear();
    sorted.add(Map.entry(name, others));
    return sorted;
  }
}
