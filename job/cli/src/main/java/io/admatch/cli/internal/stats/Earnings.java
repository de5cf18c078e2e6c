package io.admatch.cli.internal.stats;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * What a segment, an advertiser or a whole run has come to over closed periods.
 *
 * @param exchangeLost the prices of the impressions disposed of
 */
public record Earnings(
    long impressions,
    long capacity,
    long served,
    long credited,
    Yields yields,
    double exchangeLost) {
  public static final Earnings NONE = new Earnings(0, 0, 0, 0, Yields.NONE, 0);

  static Earnings of(MetricsV3 period) {
    return new Earnings(
        period.getImpressions(),
        0,
        period.getAssigned(),
        period.getAssigned() - period.getDisposed(),
        MetricsRecords.yieldsOf(period),
        period.getExchangeLost());
  }

  static Earnings of(AdvertiserTotalsV3 advertiser) {
    return new Earnings(
        0,
        advertiser.getCapacity(),
        advertiser.getServed(),
        advertiser.getCredited(),
        new Yields(advertiser.getValue(), 0, 0, 0),
        0);
  }

  public Earnings plus(Earnings other) {
    return new Earnings(
        impressions + other.impressions,
        capacity + other.capacity,
        served + other.served,
        credited + other.credited,
        yields.plus(other.yields),
        exchangeLost + other.exchangeLost);
  }

  /** The same with an optimum that was found elsewhere. */
  public Earnings against(double optimum) {
    return new Earnings(
        impressions,
        capacity,
        served,
        credited,
        new Yields(yields.value(), yields.exchangeValue(), yields.exchangeOnly(), optimum),
        exchangeLost);
  }

  public double servedPerCredited() {
    return served / (double) Math.max(1, credited);
  }

  /**
   * The largest rows, followed by one that sums up any others.
   *
   * @param noun what a row is, for the name of the last
   */
  public static List<Map.Entry<String, Earnings>> largest(
      Map<String, Earnings> rows, int limit, String noun) {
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
    String name = "(" + Figures.count(rest.size(), "smaller " + noun) + ")";
    rest.clear();
    sorted.add(Map.entry(name, others));
    return sorted;
  }
}
