package io.admatch.replay.internal;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.events.SettingsAdvice;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.pipeline.internal.allocate.AllocationSettings;
import io.admatch.pipeline.internal.allocate.RosterSource;
import io.admatch.pipeline.internal.allocate.Topology;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import io.admatch.state.InputType;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/** A replay whose options and files have been checked. */
public final class ReplayJob implements Closeable {
  private final Configuration settings = LocalFlink.defaults();
  private final MarketRules rules;
  private final boolean emitsNoGain;
  private final Map<String, List<Advertiser>> roster;
  private final Recording recording;
  private final LocalCluster cluster;
  private @Nullable RecordingSurvey survey;
  private final RosterFile rosterFile;

  /** The changes that some impression sets off. */
  private final List<RosterHistory.Version> actingChanges = new ArrayList<>();

  /** Reads the roster, finds the recording, and starts Flink. */
  public ReplayJob(ReplayOptions options) {
    settings.addAll(options.job.flinkSettings());
    settings.addAll(Topology.requiredSettings());
    settings.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    rules = options.job.rules(0, options.input, Duration.ZERO);
    emitsNoGain = options.job.emitsNoGain();
    options.recording.requireWaitForBeacons(options.input);
    recording =
        options.recording.open(options.input, options.job.deduplicates(), options.kind.isOpenRtb());
    rosterFile = options.input.readRoster(options.advertisers, options.changes);
    roster = rosterFile.segments(rules.periods().length());
    cluster = new LocalCluster(settings);
  }

  /**
   * Reads the recording through once, with a call for each row, and returns the number of rows that
   * are no beacons.
   */
  public long check(Consumer<Input> onRow) throws IOException {
    PendingChanges changes = new PendingChanges(rosterFile.changes());
    survey =
        new RecordingSurvey(
            recording,
            rules.periods(),
            onRow.andThen(row -> changes.takeBefore(row, actingChanges::add)));
    return survey.rows() - survey.beacons();
  }

  /** Says, after {@link #check}, which options a large roster calls for. */
  public void warnOfSize(Consumer<String> warn) {
    new SizeWarnings(rules, warn).check(history().latest(), requireNonNull(survey).hasPrices());
  }

  /** Says, after {@link #check}, which settings serve this roster and traffic badly. */
  public Optional<String> settingsAdvice() {
    return SettingsAdvice.on(
        rules, history().allTerms().values(), requireNonNull(survey).hasPrices());
  }

  public MarketRules rules() {
    return rules;
  }

  /** The roster with the changes that act, after {@link #check}. */
  public RosterHistory history() {
    return RosterHistory.of(roster, actingChanges);
  }

  /** How many changes come after their segment's last impression, after {@link #check}. */
  public int changesAfterLastImpression() {
    return rosterFile.changes().size() - actingChanges.size();
  }

  public RosterFile rosterFile() {
    return rosterFile;
  }

  public Recording recording() {
    return recording;
  }

  /**
   * Runs to the end, after {@link #check}. Each callback is called by one thread at a time. Returns
   * the job's accumulators.
   */
  public Map<String, Object> run(
      Consumer<Decision> onDecision,
      Consumer<MetricsV4> onMetrics,
      Consumer<Rejection> onRejection) {
    try (var surveyed = new LocalHandle<>(requireNonNull(survey));
        var changes = new LocalHandle<>(new PendingChanges(actingChanges));
        var advertisers = new LocalHandle<RosterSource>(new RosterSource.Fixed(roster));
        var decisions = new LocalHandle<>(onDecision);
        var metrics = new LocalHandle<>(onMetrics);
        var rejections = new LocalHandle<>(onRejection)) {
      StreamExecutionEnvironment env = LocalFlink.environment(settings);
      DataStream<Input> impressions =
          env.fromSource(
                  new RecordingSource(surveyed, changes),
                  WatermarkStrategy.noWatermarks(),
                  "impressions",
                  new InputType())
              .uid("impressions-source")
              .setParallelism(1);
      new Topology(
              new AllocationSettings(
                  rules,
                  new SharedRoster(advertisers),
                  /* seedIsDrawn= */ false,
                  emitsNoGain,
                  /* batches= */ false))
          .build(
              impressions,
              new Topology.Sinks(
                  new CallbackSink<>(decisions),
                  new CallbackSink<>(metrics),
                  new CallbackSink<>(rejections)));
      return cluster
          .submit(env, "admatch replay")
          .getJobExecutionResult()
          .get()
          .getAllAccumulatorResults();
    } catch (Exception e) {
      throw new FlinkRuntimeException("the replay failed", e);
    }
  }

  /** Spares a large roster the copies that serializing it into the job would make. */
  private record SharedRoster(LocalHandle<RosterSource> roster) implements RosterSource {
    @Override
    public Loaded load(Predicate<String> ownsSegment) {
      return roster.get().load(ownsSegment);
    }

    @Override
    public PaddedSegments paddedSegments() {
      return roster.get().paddedSegments();
    }
  }

  @Override
  public void close() throws IOException {
    try (cluster) {
      recording.close();
    }
  }
}
