package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.billing.OrderStatus;
import io.admatch.cli.internal.terminal.Figures;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of every policy over one recording, for the {@code compare} command.
 *
 * @param firstRuns each policy's run with the first seed, the default policy first
 */
public record Comparison(Scores total, List<Scores> segments, List<RunStats> firstRuns) {
  /**
   * Sums up one list of runs for each policy. At least the first run of each list must have
   * computed the optimum.
   */
  static Comparison of(Collection<List<RunStats>> runs) {
    List<RunStats> firstRuns = runs.stream().map(seeds -> seeds.get(0)).toList();
    return new Comparison(
        scores(null, runs),
        firstRuns.get(0).segments().keySet().stream().map(name -> scores(name, runs)).toList(),
        firstRuns);
  }

  private static Scores scores(@Nullable String segment, Collection<List<RunStats>> runs) {
    List<Score> scores = runs.stream().map(seeds -> Score.of(segment, seeds)).toList();
    RunStats any = runs.iterator().next().get(0);
    Earnings earnings = earnings(segment, any);
    return new Scores(
        segment,
        earnings.impressions(),
        scores.stream().mapToDouble(Score::optimum).max().orElseThrow(),
        any.isEstimated(segment),
        earnings.yields().exchangeOnly(),
        scores);
  }

  private static Earnings earnings(@Nullable String segment, RunStats run) {
    return segment == null ? run.total() : requireNonNull(run.segments().get(segment));
  }

  /**
   * Whether the roster has flights. Each policy then has an optimum of its own, since a flight's
   * slots in a period depend on what the policy gave it before.
   */
  public boolean hasFlightGoals() {
    return firstRuns.get(0).hasFlightGoals();
  }

  /** The policies' results in total, the highest mean yield first. */
  public List<Score> byYield() {
    return total.policies().stream()
        .sorted(Comparator.comparingDouble(score -> -score.earned()))
        .toList();
  }

  /**
   * The results on one segment, or in total. These records are also the JSON output.
   *
   * @param segment null for the total
   * @param optimum the highest of the policies' optima
   */
  public record Scores(
      @Nullable String segment,
      long impressions,
      double optimum,
      boolean optimumEstimated,
      double exchangeOnly,
      List<Score> policies) {}

  /**
   * One policy's result, as a mean over its seeds.
   *
   * @param share the ratio of the yield to the optimum
   * @param guarantee 0 if the policy claims none in this market
   * @param spread the standard deviation of the share between seeds
   * @param optimum the optimum for the slots that the flights had under this policy
   * @param due the impressions due to all orders that have a goal
   * @param delivered how many of those were delivered, counting no order beyond its own due
   */
  public record Score(
      String policy,
      double value,
      double share,
      double guarantee,
      double servedPerCredited,
      int seeds,
      double spread,
      double lowestShare,
      double highestShare,
      double exchangeValue,
      double lift,
      double liftSpread,
      double optimum,
      double due,
      double delivered) {
    static Score of(@Nullable String segment, List<RunStats> seeds) {
      double firstOptimum = earnings(segment, seeds.get(0)).yields().optimum();
      boolean hasFlightGoals = seeds.get(0).hasFlightGoals();
      List<Earnings> runs =
          seeds.stream()
              .map(
                  run ->
                      hasFlightGoals
                          ? earnings(segment, run)
                          : earnings(segment, run).withOptimum(firstOptimum))
              .toList();
      List<OrderStatus> ordersWithGoals =
          seeds.stream()
              .flatMap(run -> run.orders().statuses(segment).stream())
              .filter(order -> order.due() != null)
              .toList();
      double[] shares = runs.stream().mapToDouble(run -> run.yields().ratio()).toArray();
      double[] lifts = runs.stream().mapToDouble(run -> run.yields().lift()).toArray();
      DoubleSummaryStatistics range = Arrays.stream(shares).summaryStatistics();
      Earnings all = runs.stream().reduce(Earnings.NONE, Earnings::plus);
      return new Score(
          seeds.get(0).policy(),
          all.yields().value() / runs.size(),
          range.getAverage(),
          seeds.get(0).guarantee(segment),
          all.servedPerCredited(),
          runs.size(),
          deviation(shares),
          range.getMin(),
          range.getMax(),
          all.yields().exchangeValue() / runs.size(),
          Arrays.stream(lifts).average().orElseThrow(),
          deviation(lifts),
          hasFlightGoals ? all.yields().optimum() / runs.size() : firstOptimum,
          ordersWithGoals.stream().mapToDouble(order -> requireNonNull(order.due())).sum()
              / runs.size(),
          ordersWithGoals.stream()
                  .mapToDouble(order -> Math.min(order.delivered(), requireNonNull(order.due())))
                  .sum()
              / runs.size());
    }

    /** The yield: what the contracts and the exchange paid together. */
    public double earned() {
      return value + exchangeValue;
    }

    /** The delivered share of what was due, as a percentage; blank if nothing was due. */
    public String delivery() {
      return due == 0 ? "" : Figures.percent(Math.floor(1000 * delivered / due) / 1000);
    }

    /** The assignments for each credited impression, or a dash if none was credited. */
    public String servedPerCreditedInWords() {
      return servedPerCredited == 0 ? "-" : Figures.fixed(servedPerCredited, 2);
    }

    private static double deviation(double[] values) {
      double mean = Arrays.stream(values).average().orElseThrow();
      return Math.sqrt(
          Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum()
              / Math.max(1, values.length - 1));
    }
  }
}
