package io.admatch.cli.internal.compare;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.core.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every policy's results.
 *
 * @param firstRuns each policy's run with the first seed, the default policy first
 */
public record Comparison(Scores total, List<Scores> segments, List<RunStats> firstRuns) {
  /** Takes each policy's runs, of which the first has found the optimum. */
  static Comparison of(Collection<List<RunStats>> runs) {
    List<RunStats> firstRuns = runs.stream().map(seeds -> seeds.get(0)).toList();
    return new Comparison(
        scores(null, runs),
        firstRuns.get(0).segments().keySet().stream().map(name -> scores(name, runs)).toList(),
        firstRuns);
  }

  private static Scores scores(@Nullable String segment, Collection<List<RunStats>> runs) {
    List<Score> scores = new ArrayList<>();
    Earnings first = Earnings.NONE;
    for (List<RunStats> seeds : runs) {
      List<Earnings> earnings =
          seeds.stream()
              .map(
                  run ->
                      segment == null ? run.total() : requireNonNull(run.segments().get(segment)))
              .toList();
      first = earnings.get(0);
      double optimum = first.yields().optimum();
      scores.add(
          Score.of(
              seeds.get(0).strategy().policy(),
              seeds.get(0).guarantee(segment),
              earnings.stream().map(seed -> seed.against(optimum)).toList()));
    }
    return new Scores(
        segment,
        first.impressions(),
        first.yields().optimum(),
        runs.iterator().next().get(0).isEstimated(segment),
        first.yields().exchangeOnly(),
        scores);
  }

  /**
   * The results on one segment, or in total. These records are also the JSON output.
   *
   * @param segment null for the total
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
   * @param guarantee 0 if the policy claims none in this market
   * @param spread the standard deviation of the share between seeds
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
      double liftSpread) {
    static Score of(Policy policy, double guarantee, List<Earnings> runs) {
      double[] shares = runs.stream().mapToDouble(run -> run.yields().ratio()).toArray();
      double[] lifts = runs.stream().mapToDouble(run -> run.yields().lift()).toArray();
      DoubleSummaryStatistics range = Arrays.stream(shares).summaryStatistics();
      Earnings all = runs.stream().reduce(Earnings.NONE, Earnings::plus);
      return new Score(
          policy.toString(),
          all.yields().value() / runs.size(),
          range.getAverage(),
          guarantee,
          all.servedPerCredited(),
          runs.size(),
          deviation(shares),
          range.getMin(),
          range.getMax(),
          all.yields().exchangeValue() / runs.size(),
          Arrays.stream(lifts).average().orElseThrow(),
          deviation(lifts));
    }

    private static double deviation(double[] values) {
      double mean = Arrays.stream(values).average().orElseThrow();
      return Math.sqrt(
          Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum()
              / Math.max(1, values.length - 1));
    }
  }
}
