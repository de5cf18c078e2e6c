package io.admatch.cli.internal.compare;

import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.core.Policy;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every policy's results.
 *
 * @param firstRuns each policy's run with the first seed, the default policy first
 */
public record Comparison(Scores total, List<Scores> segments, List<RunStats> firstRuns) {

  /**
   * The results on one segment, or in total. These records are also the JSON output.
   *
   * @param segment null for the total
   */
  public record Scores(
      @Nullable String segment,
      long impressions,
      double optimum,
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
