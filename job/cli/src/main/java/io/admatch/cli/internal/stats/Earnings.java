package io.admatch.cli.internal.stats;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.market.OpenPeriod;
import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Metrics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Counters over closed periods, of a segment, an advertiser or a whole run. */
public final class Earnings {
  public long impressions;
  public long capacity;
  public long served;
  public long credited;
  public double value;
  public double optimum;

  void add(Metrics period) {
    impressions += period.getImpressions();
    served += period.getAssigned();
    credited += period.getAssigned() - period.getDisposed();
    value += period.getValue();
    optimum += period.getOptimum();
  }

  void add(AdvertiserTotals advertiser) {
    capacity += advertiser.getCapacity();
    served += advertiser.getServed();
    credited += advertiser.getCredited();
    value += advertiser.getValue();
  }

  public Earnings plus(Earnings other) {
    Earnings sum = new Earnings();
    sum.impressions = impressions + other.impressions;
    sum.capacity = capacity + other.capacity;
    sum.served = served + other.served;
    sum.credited = credited + other.credited;
    sum.value = value + other.value;
    sum.optimum = optimum + other.optimum;
    return sum;
  }

  public double share() {
    return OpenPeriod.ratio(value, optimum);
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
                    -Math.max(row.getValue().optimum, row.getValue().value))
            .thenComparing(Map.Entry::getKey));
    if (sorted.size() <= limit) {
      return sorted;
    }
    List<Map.Entry<String, Earnings>> rest = sorted.subList(limit - 1, sorted.size());
    Earnings others = rest.stream().map(Map.Entry::getValue).reduce(new Earnings(), Earnings::plus);
    String name = "(" + Figures.count(rest.size(), "smaller " + noun) + ")";
    rest.clear();
    sorted.add(Map.entry(name, others));
    return sorted;
  }
}
