package io.admatch.cli.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.EarlyRenewals;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.source.AlreadyMapped;
import io.admatch.pipeline.internal.source.RosterKey;
import io.admatch.pipeline.internal.source.RosterTopic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Publishes impressions and rosters, creating their topics if need be. */
public final class Feeder implements AutoCloseable {
  private final KafkaAccess kafka;
  private final BrokerChecks brokers;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final AtomicLong acknowledgedSinceFlush = new AtomicLong();

  /** Creates a feeder for publishing in bulk. */
  public Feeder(KafkaAccess kafka) {
    this(kafka, false);
  }

  /**
   * Creates a feeder. If it is paced, it sends each record at once. Otherwise records wait up to 50
   * ms to fill batches, which are compressed.
   */
  public Feeder(KafkaAccess kafka, boolean paced) {
    this.kafka = kafka;
    this.brokers = new BrokerChecks(kafka);
    this.producer =
        new KafkaProducer<>(
            paced
                ? kafka.producerProperties()
                : kafka.producerProperties(Duration.ofMillis(50), true));
  }

  /** Warns of the rows of a roster that would stop a running flight if they were published now. */
  public List<Note> earlyRenewalsIn(Map<String, List<Advertiser>> roster, RosterTopic topic) {
    List<RosterHistory.Version> changes = new ArrayList<>();
    long now = System.currentTimeMillis();
    roster.forEach(
        (segment, rows) ->
            rows.stream()
                .filter(row -> row.start() > now)
                .forEach(
                    row -> changes.add(new RosterHistory.Version(now, segment, row.id(), row))));
    return changes.isEmpty() || !brokers.exists(topic.topic())
        ? List.of()
        : EarlyRenewals.in(RosterHistory.of(topic.inForce(), changes), topic.mapping().zone());
  }

  /** Publishes every row of a roster, and returns their number. */
  public int publish(Map<String, List<Advertiser>> roster, RosterTopic to) {
    var encoder = to.format().encoder(to.topic());
    brokers.prepare(to.topic(), true);
    int published = 0;
    for (Map.Entry<String, List<Advertiser>> segment : roster.entrySet()) {
      for (Advertiser terms : segment.getValue()) {
        RosterEntry row = new RosterEntry(segment.getKey(), terms);
        byte[] value =
            encoder.apply(
                to.format().kind() == TopicFormat.Kind.AVRO2
                    ? row.toAvroV2OrLater()
                    : row.toAvro());
        byte[] key = new RosterKey(segment.getKey(), terms.id()).toBytes();
        send(new ProducerRecord<>(to.topic(), key, value));
        published++;
      }
    }
    flush();
    return published;
  }

  /**
   * Publishes tombstones for each order that the topic has and the roster lacks, and returns the
   * number of those orders.
   */
  public int removeAllBut(Map<String, List<Advertiser>> roster, RosterTopic from) {
    var missing = new HashMap<>(from.tombstones());
    missing.keySet().removeAll(keysOf(roster));
    missing.forEach(
        (key, tombstones) -> {
          tombstones.forEach(this::send);
          // The job may reject a tombstone whose key is made of database columns, since no row
          // comes with it. So one with admatch's own key is sent too.
          if (tombstones.stream().noneMatch(sent -> Arrays.equals(sent.key(), key.toBytes()))) {
            send(new ProducerRecord<>(from.topic(), key.toBytes(), null));
          }
        });
    flush();
    return missing.size();
  }

  private static Set<RosterKey> keysOf(Map<String, List<Advertiser>> roster) {
    Set<RosterKey> keys = new HashSet<>();
    roster.forEach((segment, rows) -> rows.forEach(r -> keys.add(new RosterKey(segment, r.id()))));
    return keys;
  }

  /**
   * Returns a function that publishes one impression or beacon. Call {@link #flush} after the last.
   *
   * @param rate records a second, which may be infinite
   */
  public Consumer<Input.Traffic> publisher(String topic, TopicFormat format, double rate) {
    return publisher(topic, format, rate, Mapping.DEFAULT);
  }

  /** Returns a function that publishes rows which were read from a file under a mapping. */
  public Consumer<Input.Traffic> publisher(
      String topic, TopicFormat format, double rate, Mapping ofFile) {
    var encoder = format.encoder(topic);
    brokers.prepare(topic, false);
    long start = System.nanoTime();
    AtomicLong sent = new AtomicLong();
    return traffic -> {
      if (Double.isFinite(rate)) {
        sleepUntil(start + (long) (sent.getAndIncrement() * 1e9 / rate));
      }
      // The job trims spaces from a segment's name. The key is trimmed too, so that all of a
      // segment's impressions share a partition and stay in sequence.
      var record =
          new ProducerRecord<>(
              topic,
              Texts.trim(traffic.segment()).getBytes(UTF_8),
              encoder.apply(
                  format.kind() == TopicFormat.Kind.AVRO2
                          && traffic instanceof Input.Impression impression
                      ? impression.toAvroV2()
                      : traffic.toAvro()));
      if (!ofFile.readsOwnFields()) {
        AlreadyMapped.mark(record);
      }
      send(record);
    };
  }

  /** Returns once {@link System#nanoTime} has reached a value. */
  public static void sleepUntil(long due) {
    while (due - System.nanoTime() > 0) {
      LockSupport.parkNanos(due - System.nanoTime());
    }
  }

  private void send(ProducerRecord<byte[], byte[]> record) {
    throwAnyFailure();
    var unused =
        producer.send(
            record,
            (metadata, error) -> {
              if (error == null) {
                acknowledgedSinceFlush.incrementAndGet();
              } else {
                failure.compareAndSet(null, error);
              }
            });
  }

  /** Returns once Kafka has acknowledged all that was published. */
  public void flush() {
    producer.flush();
    throwAnyFailure();
    acknowledgedSinceFlush.set(0);
  }

  private void throwAnyFailure() {
    Exception error = failure.get();
    if (error != null) {
      throw new ServiceException(
          "cannot publish to Kafka at %s, which had acknowledged %s: %s"
              .formatted(
                  kafka.servers(),
                  Figures.count(acknowledgedSinceFlush.get(), "record"),
                  Texts.firstLine(error)));
    }
  }

  @Override
  public void close() {
    try (brokers) {
      producer.close(Duration.ZERO);
    }
  }
}
