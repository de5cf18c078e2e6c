package io.admatch.benchmarks;

import io.admatch.cli.internal.kafka.Feeder;
import io.admatch.formats.internal.encoding.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.records.TopicFormat;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/** The time from publishing an impression to reading its decision, at a tenth of peak load. */
final class LatencySuite {
  private LatencySuite() {}

  static void run(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged backlog =
          rig.stage(Load.of(ThroughputSuite.traffic(bench.size(10_000_000), 2)));
      // The better of two, as the first also warms up.
      double peak = 0;
      for (int run = 0; run < (bench.quick() ? 1 : 2); run++) {
        peak = Math.max(peak, rig.throughput(backlog, null, ThroughputSuite.TWO));
      }
      double rate = peak / 10;
      Load load =
          Load.of(ThroughputSuite.traffic((long) (rate * bench.size(15_000) / 1000) + 20, 1));
      PassThrough baseline = load.passThrough();
      for (String mode : List.of("exactly-once", "at-least-once")) {
        bench.heading(
            "p99 latency, %s, at %s impressions a second: ms".formatted(mode, Bench.figure(rate)));
        List<Bench.Series> series =
            bench.alternate(
                // Only milliseconds can show the compiler's work.
                mode.equals("at-least-once"),
                new Bench.Variant(
                    "pass-through", () -> p99(bench, rig, load, baseline, mode, rate)),
                new Bench.Variant("doubling", () -> p99(bench, rig, load, null, mode, rate)));
        bench.ratio(series.get(1), series.get(0), "target at most 1.5");
      }
    }
  }

  private static double p99(
      Bench bench,
      KafkaRig rig,
      Load load,
      @Nullable PassThrough baseline,
      String mode,
      double rate)
      throws Exception {
    KafkaRig.Staged live = rig.stage(new Load(load.roster(), Stream::empty, Duration.ofDays(1)));
    List<String> flags = new ArrayList<>(List.of(ThroughputSuite.TWO, "--delivery=" + mode));
    if (bench.quick()) {
      flags.add("--checkpoint-interval=200ms");
    }
    KafkaRig.Job job = rig.start(live, baseline, flags.toArray(String[]::new));
    double[] weights = load.impressions().get().mapToDouble(Input.Arrival::weight).toArray();
    List<String> segments = List.copyOf(load.roster().keySet());
    try (Feeder feeder = new Feeder(rig.access(), true);
        TopicReader reader = new TopicReader(rig.access(), job.decisions())) {
      double[] latencies = {};
      // The first round only shows that the job is running.
      for (int count : new int[] {1, weights.length}) {
        var publisher = feeder.publisher(live.topic(), TopicFormat.AVRO, rate);
        Runnable publishing =
            () -> {
              for (int i = 0; i < count; i++) {
                String segment = segments.get(i % segments.size());
                publisher.accept(
                    new Input.Arrival("i" + i, segment, System.currentTimeMillis(), weights[i]));
              }
            };
        CompletableFuture<Void> published = CompletableFuture.runAsync(publishing);
        latencies = read(reader, count, job);
        published.get();
      }
      // The first fifth is the warm-up.
      double[] steady = Arrays.stream(latencies).skip(latencies.length / 5).sorted().toArray();
      return steady[(int) (0.99 * steady.length)];
    } finally {
      job.cancel();
    }
  }

  private static double[] read(TopicReader reader, int count, KafkaRig.Job job) {
    Function<byte[], Decision> decoder = AvroEvents.decoder(Decision.class);
    Future<?> result = job.client().getJobExecutionResult();
    double[] latencies = new double[count];
    for (int read = 0; read < count; ) {
      if (result.isDone()) {
        throw new IllegalStateException("the job has ended: " + result);
      }
      ConsumerRecords<byte[], byte[]> records = reader.poll();
      long now = System.currentTimeMillis();
      for (ConsumerRecord<byte[], byte[]> record : records) {
        Decision decision = decoder.apply(record.value());
        if (decision.getType() != DecisionType.DISPOSE) {
          latencies[read++] = (double) (now - decision.getTimestamp().toEpochMilli());
        }
      }
    }
    return latencies;
  }
}
