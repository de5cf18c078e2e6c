package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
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

/** Publishes to a new job at a steady rate, and times each impression to its uncommitted read. */
record LatencyRig(Bench bench, KafkaRig rig) {
  /** Six checkpoints at the default interval, after one to warm up. */
  private static final int MILLIS = 36_000;

  /** So that the default window of a minute closes once in the time measured. */
  private static final long FIRST_TIMESTAMP = GeneratedTraffic.START + 40_000;

  record Millis(double median, double p99) {}

  Millis measure(Load load, double rate, String... flags) throws Exception {
    KafkaRig.Staged live = rig.stage(new Load(load.roster(), Stream::empty, load.period()));
    List<String> all = new ArrayList<>(List.of(ThroughputSuite.TWO));
    all.addAll(List.of(flags));
    KafkaRig.Job job = rig.start(live, null, all.toArray(String[]::new));
    try (Feeder feeder = new Feeder(rig.access(), true);
        TopicReader reader = new TopicReader(rig.access(), job.decisions(), true)) {
      Iterator<Input.Impression> traffic = load.impressions().get().iterator();
      double[] latencies = {};
      // The first round only shows that the job is running.
      for (int count : new int[] {1, (int) (rate * bench.size(MILLIS) / 1000) + 6}) {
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
      double[] steady = Arrays.stream(latencies).skip(latencies.length / 6).sorted().toArray();
      return new Millis(steady[steady.length / 2], steady[(int) (0.99 * steady.length)]);
    } finally {
      job.cancel();
    }
  }

  /** With its number for an id, and a timestamp that moves as the clock does. */
  private static Input.Impression numbered(Input.Impression impression, int number, double rate) {
    Offer offer = impression.offer();
    long time = FIRST_TIMESTAMP + (long) (1000.0 * number / rate);
    return new Input.Impression(
        impression.segment(),
        new Offer("" + number, time, offer.weight(), offer.exchangeCpm(), offer.tags(), null),
        null);
  }

  private static double[] read(
      TopicReader reader, AtomicLongArray sent, KafkaRig.Job job, CompletableFuture<?> published) {
    Function<byte[], Decision> decoder = AvroEvents.decoder(Decision.class);
    Future<?> result = job.client().getJobExecutionResult();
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
