package io.admatch.live;

import io.admatch.schema.Beacon;
import io.admatch.schema.BeaconType;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.ImpressionV2;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** One of these serves all of an ad server's threads. */
public final class AdmatchClient implements AutoCloseable {
  private final Map<List<String>, CompletableFuture<Optional<Decision>>> waiting =
      new ConcurrentHashMap<>();
  private final String impressions;
  private final long deadlineMillis;
  private final KafkaProducer<String, byte[]> producer;
  private final KafkaConsumer<String, byte[]> consumer;
  private final FutureTask<Void> listener = new FutureTask<>(this::listen);

  public AdmatchClient(String servers, String impressions, String decisions, Duration deadline) {
    this.impressions = impressions;
    this.deadlineMillis = deadline.toMillis();
    consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", servers, "isolation.level", "read_uncommitted"),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.partitionsFor(decisions).stream()
            .map(partition -> new TopicPartition(decisions, partition.partition()))
            .toList());
    consumer.assignment().forEach(consumer::position); // Finds the topic's end now.
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", servers, "linger.ms", 0, "max.block.ms", deadlineMillis),
            new StringSerializer(),
            new ByteArraySerializer());
    new Thread(listener, "admatch decisions").start();
  }

  /** Its ASSIGN or PASS, or empty if that has not come by the deadline. */
  public Optional<Decision> decide(ImpressionV2 impression) throws IOException {
    if (listener.isDone()) {
      // Whatever was published now would be assigned and never shown.
      throw new IOException("no longer reading decisions: " + listener);
    }
    byte[] value = impression.toByteBuffer().array();
    var key = List.of(impression.getSegment(), impression.getId());
    var answer = new CompletableFuture<Optional<Decision>>();
    waiting.put(
        key, answer.completeOnTimeout(Optional.empty(), deadlineMillis, TimeUnit.MILLISECONDS));
    try {
      var unused = producer.send(new ProducerRecord<>(impressions, impression.getSegment(), value));
      return answer.join();
    } finally {
      waiting.remove(key);
    }
  }

  /** Reports that an assigned ad was shown or clicked, for a job with --confirm-within. */
  public void report(BeaconType what, Decision assignment) throws IOException {
    String segment = assignment.getSegment();
    var beacon =
        new Beacon(
            what, assignment.getImpressionId(), segment, Instant.now(), assignment.getAdvertiser());
    var unused =
        producer.send(new ProducerRecord<>(impressions, segment, beacon.toByteBuffer().array()));
  }

  private Void listen() throws IOException {
    var reader = new SpecificDatumReader<>(Decision.class);
    try (consumer) {
      while (true) {
        for (var record : consumer.poll(Duration.ofMinutes(1))) {
          var bytes = DecoderFactory.get().binaryDecoder(record.value(), null);
          Decision decision = reader.read(null, bytes);
          var answer = waiting.get(List.of(decision.getSegment(), decision.getImpressionId()));
          if (answer != null && decision.getType() != DecisionType.DISPOSE) {
            answer.complete(Optional.of(decision));
          }
        }
      }
    }
  }

  @Override
  public void close() {
    consumer.wakeup();
    producer.close(Duration.ZERO);
  }
}
