package io.admatch.replay.internal.recording;

import io.admatch.core.Advertiser;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.AdvertisersFile;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.market.MarketRules;
import io.admatch.pipeline.internal.state.RosterSource;
import io.admatch.pipeline.internal.topology.Topology;
import io.admatch.replay.internal.embedded.CallbackSink;
import io.admatch.replay.internal.embedded.Handle;
import io.admatch.replay.internal.embedded.LocalFlink;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import io.admatch.state.InputType;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FlinkRuntimeException;

/** A replay whose options and files have been checked. */
public final class ReplayJob implements Closeable {
  private final Configuration settings = LocalFlink.defaults();
  private final Topology topology;
  private final Map<String, List<Advertiser>> roster;
  private final Recording recording;
  private final Survey survey;
  private final List<String> rosterNotes = new ArrayList<>();

  /** Reads the recording through once, with a call for each row. */
  public ReplayJob(ReplayOptions options, Runnable onRow) throws IOException {
    settings.addAll(options.job.flinkSettings());
    settings.addAll(Topology.requiredSettings());
    settings.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    MarketRules rules = options.job.rules(0, options.input.zone(), Duration.ZERO);
    roster =
        AdvertisersFile.read(options.advertisers, options.input.fileFormat(true), rosterNotes::add);
    topology =
        new Topology(rules, new RosterSource.Fixed(roster), options.job.emitsNoGain(), false);
    recording = options.recording.open(options.input);
    survey = new Survey(recording, rules.periods(), onRow);
  }

  public Strategy strategy() {
    return topology.rules().strategy();
  }

  public Map<String, List<Advertiser>> roster() {
    return roster;
  }

  public long rows() {
    return survey.rows();
  }

  public List<String> notes() {
    return Stream.concat(rosterNotes.stream(), recording.notes().stream()).toList();
  }

  /** Runs to the end. Each callback is called by one thread at a time. */
  public void run(
      Consumer<Decision> onDecision, Consumer<Metrics> onMetrics, Consumer<Rejection> onRejection) {
    try (var rows = new Handle<>(recording);
        var surveyed = new Handle<>(survey);
        var decisions = new Handle<>(onDecision);
        var metrics = new Handle<>(onMetrics);
        var rejections = new Handle<>(onRejection)) {
      StreamExecutionEnvironment env = LocalFlink.environment(settings);
      DataStream<Input> impressions =
          env.fromSource(
                  new RecordingSource(rows, surveyed),
                  WatermarkStrategy.noWatermarks(),
                  "impressions",
                  new InputType())
              .uid("impressions-source")
              .setParallelism(1);
      topology.build(
          impressions,
          null,
          new Topology.Sinks(
              new CallbackSink<>(decisions),
              new CallbackSink<>(metrics),
              new CallbackSink<>(rejections)));
      env.execute("admatch replay");
    } catch (Exception e) {
      throw new FlinkRuntimeException("the replay failed", e);
    }
  }

  @Override
  public void close() throws IOException {
    recording.close();
  }
}
