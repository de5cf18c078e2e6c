package io.admatch.cli.internal.compare;

import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.core.Policy;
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
      @Nullable String segment, long impressions, double optimum, List<Score> policies) {}

  /**
   * One policy's result, as a mean over its seeds.
   *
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
      double highestShare) {

    static Score of(Policy policy, double guarantee, List<Earnings> runs) {
      DoubleSummaryStatistics shares =
          runs.stream().mapToDouble(Earnings::share).summaryStatistics();
      double squares =
          runs.stream().mapToDouble(run -> Math.pow(run.share() - shares.getAverage(), 2)).sum();
      Earnings all = runs.stream().reduce(new Earnings(), Earnings::plus);
      return new Score(
          policy.toString(),
          all.value / runs.size(),
          shares.getAverage(),
          guarantee,
          all.served / (double) Math.max(1, all.credited),
          runs.size(),
          Math.sqrt(squares / Math.max(1, runs.size() - 1)),
          shares.getMin(),
          shares.getMax());
    }
  }
}
