package io.admatch.replay;

import io.admatch.formats.internal.events.Generations;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.replay.internal.ReplayJob;
import io.admatch.replay.internal.ReplayOptions;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replays a recording through the production topology on in-process Flink, for tests.
 *
 * <pre>{@code
 * Replay replay = Replay.run(advertisers, impressions, "--seed", "1");
 * assertEquals("acme", replay.decisions().get(0).getAdvertiser());
 * }</pre>
 *
 * Each list is in order within a segment. All results are held in memory.
 */
public final class Replay {
  private final List<Decision> decisions = new ArrayList<>();
  private final List<MetricsV4> metricsV4 = new ArrayList<>();
  private final List<MetricsV3> metricsV3 = new ArrayList<>();
  private final List<MetricsV2> metricsV2 = new ArrayList<>();
  private final List<Metrics> metrics = new ArrayList<>();
  private final List<Rejection> rejections = new ArrayList<>();

  private Replay() {}

  /**
   * Runs a replay to its end.
   *
   * @param options any options of the {@code replay} command that shape its results
   * @throws RuntimeException with a one-line message if an option or a whole file is unusable
   */
  public static Replay run(Path advertisers, Path impressions, String... options) {
    String[] arguments =
        Stream.concat(
                Stream.of("--advertisers=" + advertisers, "--impressions=" + impressions),
                Stream.of(options))
            .toArray(String[]::new);
    ReplayOptions parsed = Parsers.parse(new ReplayOptions(), arguments);
    Replay replay = new Replay();
    try (ReplayJob job = new ReplayJob(parsed)) {
      job.check(row -> {});
      job.run(replay.decisions::add, replay::add, replay.rejections::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (parsed.recording.strict() && !replay.rejections.isEmpty()) {
      throw new IllegalStateException(
          "--strict, and a row was rejected: " + replay.rejections.get(0));
    }
    return replay;
  }

  private void add(MetricsV4 record) {
    metricsV4.add(record);
    metricsV3.add((MetricsV3) Generations.convert(record, MetricsV3.getClassSchema()));
    metricsV2.add((MetricsV2) Generations.convert(record, MetricsV2.getClassSchema()));
    metrics.add((Metrics) Generations.convert(record, Metrics.getClassSchema()));
  }

  /** The ASSIGN, DISPOSE and PASS records. */
  public List<Decision> decisions() {
    return Collections.unmodifiableList(decisions);
  }

  /** The WINDOW and PERIOD records. */
  public List<Metrics> metrics() {
    return Collections.unmodifiableList(metrics);
  }

  /**
   * The WINDOW and PERIOD records with the fields of the second generation, such as the exchange's
   * earnings.
   */
  public List<MetricsV2> metricsV2() {
    return Collections.unmodifiableList(metricsV2);
  }

  /**
   * The WINDOW and PERIOD records with the fields of the third generation, such as {@code
   * optimumEstimated}.
   */
  public List<MetricsV3> metricsV3() {
    return Collections.unmodifiableList(metricsV3);
  }

  /**
   * The WINDOW and PERIOD records with the fields of the fourth generation, such as {@code plan}.
   */
  public List<MetricsV4> metricsV4() {
    return Collections.unmodifiableList(metricsV4);
  }

  /** The rows that could not be used. */
  public List<Rejection> rejections() {
    return Collections.unmodifiableList(rejections);
  }
}
