package io.admatch.cli.internal.compare;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.terminal.Meter;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.market.Market;
import io.admatch.formats.internal.market.MarketRules;
import io.admatch.formats.internal.market.Outcomes;
import io.admatch.replay.internal.recording.Survey;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs policies over a recording. It drives the job's own {@link Market} without Flink, which gives
 * the same decisions and saves a cluster's start for each seed.
 */
public final class Trials {
  private final MarketRules rules;
  private final Map<String, List<Advertiser>> roster;
  private final Recording recording;
  private final Survey survey;

  /** Takes the base and the first seed from the rules' strategy. */
  public Trials(MarketRules rules, Map<String, List<Advertiser>> roster, Recording recording)
      throws IOException {
    this.rules = rules;
    this.roster = roster;
    this.recording = recording;
    try (Meter meter = new Meter("Checking", Meter.UNKNOWN)) {
      this.survey = new Survey(recording, rules.periods(), meter::step);
    }
  }

  public Comparison compare(int seeds) {
    int smallest = RunStats.smallestCapacity(roster.values());
    List<Strategy> strategies = new ArrayList<>();
    for (Policy policy : Policy.values()) {
      Strategy first = new Strategy(policy, rules.strategy().base(), rules.strategy().seed());
      for (int i = 0; i < (first.isRandomized(smallest) ? seeds : 1); i++) {
        strategies.add(new Strategy(policy, first.base(), first.seed() + i));
      }
    }
    Map<Policy, List<RunStats>> runs;
    try (Meter meter = new Meter("Comparing", strategies.size() * survey.rows())) {
      runs =
          strategies.parallelStream()
              .map(strategy -> run(strategy, meter))
              .collect(
                  groupingBy(run -> run.strategy().policy(), TreeMap::new, Collectors.toList()));
    }
    List<RunStats> firstRuns = runs.values().stream().map(each -> each.get(0)).toList();
    List<Comparison.Scores> segments =
        firstRuns.get(0).segments().keySet().stream().map(name -> scores(name, runs)).toList();
    return new Comparison(scores(null, runs), segments, firstRuns);
  }

  private Comparison.Scores scores(@Nullable String segment, Map<Policy, List<RunStats>> runs) {
    int smallest =
        RunStats.smallestCapacity(
            segment == null ? roster.values() : List.of(requireNonNull(roster.get(segment))));
    List<Comparison.Score> scores = new ArrayList<>();
    Earnings any = new Earnings();
    for (List<RunStats> seeds : runs.values()) {
      List<Earnings> sums =
          seeds.stream()
              .map(
                  run ->
                      segment == null ? run.total() : requireNonNull(run.segments().get(segment)))
              .toList();
      Strategy strategy = seeds.get(0).strategy();
      scores.add(Comparison.Score.of(strategy.policy(), strategy.guarantee(smallest), sums));
      any = sums.get(0);
    }
    return new Comparison.Scores(segment, any.impressions, any.optimum, scores);
  }

  private RunStats run(Strategy strategy, Meter meter) {
    RunStats stats = new RunStats(strategy, roster);
    // Only the first seed is plotted, so the others need no window shorter than a period.
    Duration window =
        strategy.seed() == rules.strategy().seed() ? rules.window() : rules.periods().length();
    Market market =
        new Market(
            new MarketRules(strategy, rules.periods(), window, Duration.ZERO),
            segment -> roster.getOrDefault(segment, List.of()),
            new Outcomes() {
              @Override
              public void decided(Decision decision) {
                stats.add(decision);
              }

              @Override
              public void measured(Metrics metrics, double optimumGained) {
                stats.add(metrics);
              }
            });
    try (Recording.Cursor cursor = recording.read()) {
      long rows = 0;
      for (Input input = cursor.next(); input != null; input = cursor.next()) {
        if (input instanceof Input.Rejected rejected) {
          stats.rejections().add(rejected.rejection());
        } else {
          market.decide((Input.Arrival) input, Long.MIN_VALUE);
        }
        Long watermark = survey.watermarkAfter(++rows);
        if (watermark != null) {
          market.advanceAll(watermark);
        }
        meter.step();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    market.advanceAll(Long.MAX_VALUE);
    return stats;
  }
}
