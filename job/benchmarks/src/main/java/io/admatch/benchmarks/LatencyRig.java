package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * Publishes to a new job at a steady rate, and times each impression to the uncommitted read of its
 * decision.
 *
 * @param warmUpMillis how long the traffic runs before the measurement begins
 */
record LatencyRig(Bench bench, KafkaRig rig, int warmUpMillis) {
  /** The time that is measured: six checkpoints at the default interval. */
  private static final int MEASURED_MILLIS = 30_000;

  /**
   * The measurement begins at this timestamp, so that a window of a minute closes once during it.
   */
  private static final long FIRST_MEASURED = GeneratedTraffic.START + 46_000;

  private record Latency(double median, double p99) {}

  /** One job to measure. */
  record Variant(String name, Load load, KafkaRig.Starter starter) {}

  /** Measures the variants in turn, and prints each one's ratios to the first. */
  void compare(double rate, Variant... variants) throws Exception {
    bench.heading("At %s impressions a second: ms".formatted(Bench.figure(rate)));
    List<Bench.Series> medians = new ArrayList<>();
    List<Bench.Variant> tails = new ArrayList<>();
    for (Variant variant : variants) {
      Bench.Series median = new Bench.Series(variant.name() + ", median", new ArrayList<>());
      medians.add(median);
      tails.add(
          new Bench.Variant(
              variant.name() + ", p99",
              () -> {
                Latency millis = measure(variant.load(), rate, variant.starter());
                median.values().add(millis.median());
                return millis.p99();
              }));
    }
    List<Bench.Series> p99 = bench.alternate(false, tails.toArray(Bench.Variant[]::new));
    medians.forEach(bench::print);
    for (int i = 1; i < variants.length; i++) {
      bench.ratio(medians.get(i), medians.get(0));
      bench.ratio(p99.get(i), p99.get(0));
    }
  }

  private Latency measure(Load load, double rate, KafkaRig.Starter starter) throws Exception {
    KafkaRig.Staged live = rig.stage(new Load(load.roster(), Stream::empty, load.period()));
    KafkaRig.Job job = starter.start(live);
    try (BrokerChecks brokers = new BrokerChecks(rig.access())) {
      brokers.prepare(job.decisions(), false);
    }
    int warmUp = (int) (rate * bench.size(warmUpMillis) / 1000);
    int measured = (int) (rate * bench.size(MEASURED_MILLIS) / 1000) + 1;
    try (Feeder feeder = new Feeder(rig.access(), true);
        TopicReader reader = new TopicReader(rig.access(), job.decisions(), true)) {
      Iterator<Input.Impression> traffic = load.impressions().get().iterator();
      double[] latencies = {};
      // The first round only shows that the job is running.
      for (int count : new int[] {1, warmUp + measured}) {
        var publisher = feeder.publisher(live.topic(), TopicFormat.AVRO, Double.POSITIVE_INFINITY);
        AtomicLongArray sent = new AtomicLongArray(count);
        Runnable publishing =
            () -> {
              long start = System.nanoTime();
              for (int i = 0; i < count; i++) {
                Input.Impression next = numbered(traffic.next(), i, rate);
                Feeder.sleepUntil(start + (long) (i * 1e9 / rate));
                sent.set(i, System.nanoTime());
                publisher.accept(next);
              }
            };
        CompletableFuture<Void> published = CompletableFuture.runAsync(publishing);
        latencies = read(reader, sent, job, published);
      }
      double[] steady = Arrays.stream(latencies).skip(warmUp).sorted().toArray();
      return new Latency(steady[steady.length / 2], steady[(int) (0.99 * steady.length)]);
    } finally {
      job.cancel();
    }
  }

  /** Gives an impression its number for an id, and a timestamp that moves as the clock does. */
  private Input.Impression numbered(Input.Impression impression, int number, double rate) {
    Offer offer = impression.offer();
    long time = FIRST_MEASURED - warmUpMillis + (long) (1000.0 * number / rate);
    return new Input.Impression(
        impression.segment(),
        new Offer("" + number, time, offer.weight(), offer.exchangeCpm(), offer.tags(), null),
        null);
  }

  private static double[] read(
      TopicReader reader, AtomicLongArray sent, KafkaRig.Job job, CompletableFuture<?> published) {
    Function<byte[], Decision> decoder = AvroEvents.decoder(Decision.class);
    Future<?> result = job.result();
    double[] latencies = new double[sent.length()];
    for (int read = 0; read < latencies.length; ) {
      if (result.isDone() || published.isCompletedExceptionally()) {
        throw new IllegalStateException("the job: " + result + "; publishing: " + published);
      }
      ConsumerRecords<byte[], byte[]> records = reader.poll();
      long now = System.nanoTime();
      for (ConsumerRecord<byte[], byte[]> record : records) {
        Decision decision = decoder.apply(record.value());
        if (decision.getType() != DecisionType.DISPOSE) {
          int number = Integer.parseInt(decision.getImpressionId());
          latencies[number] = (now - sent.get(number)) / 1e6;
          read++;
        }
      }
    }
    return latencies;
  }
}
