package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.files.Recording;
import io.admatch.pipeline.internal.allocate.BatchBudget;
import io.admatch.pipeline.internal.allocate.OfflineScreen;
import io.admatch.pipeline.internal.allocate.SegmentBatch;
import io.admatch.replay.internal.RecordingSurvey;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.watermark.Watermark;

/** Runs policies over a recording, which is decoded once for as many of them as memory allows. */
public final class Trials {
  private static final int BATCH_BYTES = 8 << 20;
  private static final int MOST_AT_ONCE = 32;

  /**
   * Of a larger roster, the report has only the orders with a goal or targeting, to save memory.
   */
  private static final int MOST_ORDERS_REPORTED = 10_000;

  // Generous figures for what a trial keeps on the heap.
  private static final long BYTES_PER_SLOT = 200;
  private static final long BYTES_PER_ORDER = 400;

  private final MarketRules rules;
  private final Map<String, List<Advertiser>> roster;

  private final RecordingSurvey survey;

  /**
   * Takes the base and the first seed from the rules' strategy, and checks the recording with a
   * call for each row.
   */
  public Trials(
      MarketRules rules,
      Map<String, List<Advertiser>> roster,
      Recording recording,
      Consumer<Input> onRow)
      throws IOException {
    this.rules = rules;
    this.roster = roster;

    try (ProgressDisplay progress = new ProgressDisplay("Checking", ProgressDisplay.UNKNOWN)) {
      this.survey =
          new RecordingSurvey(recording, rules.periods(), onRow.andThen(row -> progress.step()));
    }
  }

  /** Says which options a large roster calls for. */
  public void warnOfSize(Consumer<String> warn) {
    // No window is written, so only the optimum matters.
    MarketRules windowless =
        new MarketRules(
            rules.strategy(),
            rules.periods(),
            Duration.ofDays(1),
            Duration.ZERO,
            Duration.ZERO,
            rules.optimum());
    new SizeWarnings(windowless, warn).check(roster, survey.hasPrices());
  }

  /**
   * Runs every policy.
   *
   * @param plotted whether each policy's first seed needs its windows, for a report
   */
  public Comparison compare(int seeds, boolean plotted) throws Exception {
    int smallest =
        roster.values().stream()
            .flatMap(List::stream)
            .filter(order -> order.reservation() == null)
            .mapToInt(Advertiser::capacity)
            .min()
            .orElse(1);
    // Without flights the optimum is the same for every seed, so only a policy's first finds it.
    boolean hasFlightGoals = RunStats.hasFlightGoals(roster);
    List<MarketRules> all = new ArrayList<>();
    for (Policy policy : Policy.values()) {
      Strategy first = new Strategy(policy, rules.strategy().base(), rules.strategy().seed());
      for (int i = 0; i < (first.isRandomized(smallest) ? seeds : 1); i++) {
        all.add(
            new MarketRules(
                new Strategy(policy, first.base(), first.seed() + i),
                rules.periods(),
                plotted && i == 0 ? rules.window() : rules.periods().length(),
                Duration.ZERO,
                Duration.ZERO,
                rules.optimum(),
                rules.beaconSettings()));
      }
    }
    Map<String, List<RunStats>> runs = new LinkedHashMap<>();
    try (ProgressDisplay progress = new ProgressDisplay("Comparing", all.size() * survey.rows())) {
      int atOnce = trialsAtOnce();
      for (int from = 0; from < all.size(); from += atOnce) {
        List<Trial> trials =
            all.subList(from, Math.min(all.size(), from + atOnce)).stream()
                .map(
                    each ->
                        new Trial(
                            each,
                            roster,
                            hasFlightGoals || isFirstSeed(each),
                            plotted && isFirstSeed(each) && orders() <= MOST_ORDERS_REPORTED))
                .toList();
        run(trials, progress);
        trials.forEach(
            trial ->
                runs.computeIfAbsent(trial.stats.policy(), policy -> new ArrayList<>())
                    .add(trial.stats));
      }
    }
    return Comparison.of(runs.values());
  }

  private boolean isFirstSeed(MarketRules trial) {
    return trial.strategy().seed() == rules.strategy().seed();
  }

  private long orders() {
    return roster.values().stream().mapToLong(List::size).sum();
  }

  private int trialsAtOnce() {
    long slots =
        roster.values().stream().flatMap(List::stream).mapToLong(Advertiser::capacity).sum();
    long bytes = BYTES_PER_ORDER * orders() + BYTES_PER_SLOT * Math.min(slots, survey.rows());
    return (int) Math.max(1, Math.min(MOST_AT_ONCE, Runtime.getRuntime().maxMemory() / 2 / bytes));
  }

  private void run(List<Trial> trials, ProgressDisplay progress) throws Exception {
    OfflineScreen screen = new OfflineScreen(rules, roster);
    SegmentBatch batch =
        new SegmentBatch(
            new SideBySide(trials, rules.beaconSettings() != null), BatchBudget.fixed(BATCH_BYTES));
    try (Recording.Cursor cursor = survey.readAgain()) {
      long rows = 0;
      for (Input input = cursor.next(); input != null; input = cursor.next()) {
        Input screened = screen.check(input);
        if (screened instanceof Input.Rejected rejected) {
          trials.forEach(trial -> trial.stats.rejections().add(rejected.rejection()));
        } else {
          batch.add((Input.Traffic) screened);
        }
        Long watermark = survey.watermarkAfter(++rows);
        if (watermark != null) {
          // As in a replay, no impression overtakes it.
          batch.flush();
          batch.add(new Watermark(watermark));
        }
        progress.stepBy(trials.size());
      }
    }
    batch.add(Watermark.MAX_WATERMARK);
  }
}
