package io.admatch.results;

import io.admatch.market.OpenPeriod;
import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Metrics;
import io.admatch.terminal.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Totals over closed periods, of a segment, an advertiser or a whole run. */
public final class Sums {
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

  public Sums plus(Sums other) {
    Sums sum = new Sums();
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
  public static List<Map.Entry<String, Sums>> largest(
      Map<String, Sums> rows, int limit, String noun) {
    List<Map.Entry<String, Sums>> sorted = new ArrayList<>(rows.entrySet());
    sorted.sort(
        Comparator.comparingDouble(
                (Map.Entry<String, Sums> row) ->
                    -Math.max(row.getValue().optimum, row.getValue().value))
            .thenComparing(Map.Entry::getKey));
    if (sorted.size() <= limit) {
      return sorted;
    }
    List<Map.Entry<String, Sums>> rest = sorted.subList(limit - 1, sorted.size());
    Sums others = rest.stream().map(Map.Entry::getValue).reduce(new Sums(), Sums::plus);
    String name = "(" + Figures.count(rest.size(), "smaller " + noun) + ")";
    rest.clear();
    sorted.add(Map.entry(name, others));
    return sorted;
  }
}
