package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.allocate.RosterSource;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The topic that holds the roster. Each allocating subtask reads it to its present end before it
 * takes any impression, and back-pressure holds the traffic meanwhile. Later updates arrive through
 * the source.
 */
public record RosterTopic(KafkaAccess kafka, String topic, TopicFormat format, Mapping mapping)
    implements RosterSource, RecordDecoder.Factory {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  @Override
  public RecordDecoder create() {
    return new RosterDecoder(format, mapping);
  }

  /** Looks the topic up when a padded segment first comes, and then at most every few seconds. */
  @Override
  public PaddedSegments paddedSegments() {
    return new PaddedSegmentLookup(this);
  }

  private static final class PaddedSegmentLookup implements PaddedSegments {
    private static final long serialVersionUID = 1;
    private static final long FRESH_NANOS = Duration.ofSeconds(10).toNanos();

    private final RosterTopic topic;
    private transient @Nullable Set<String> padded;
    private transient long readAt;

    PaddedSegmentLookup(RosterTopic topic) {
      this.topic = topic;
    }

    @Override
    public boolean contains(String segment) {
      if (padded == null || System.nanoTime() - readAt > FRESH_NANOS) {
        padded =
            topic.load(PaddedSegment::isPadded).updates().stream()
                .filter(update -> update.terms() != null)
                .map(Input.RosterUpdate::segment)
                .collect(toSet());
        readAt = System.nanoTime();
      }
      return padded.contains(segment);
    }
  }

  @Override
  public boolean isOnTopic(String topicId) {
    try (TopicFacts facts = new TopicFacts(kafka, TIMEOUT)) {
      return facts.layoutOf(topic).identity().topic().equals(topicId);
    }
  }

  @Override
  public TopicContents load(Predicate<String> ownsSegment) {
    Map<CompactionKey, Input.RosterUpdate> lastGood = new LinkedHashMap<>();
    Map<String, Set<String>> withBadUpdates = new HashMap<>();
    RosterDecoder decoder = new RosterDecoder(format, mapping);
    try (TopicFacts facts = new TopicFacts(kafka, TIMEOUT)) {
      // The topic's identity is read first, so that a topic which replaces this one meanwhile is
      // noticed.
      TopicFacts.Layout layout = facts.existingLayoutOf(topic);
      Map<Integer, Long> ends =
          read(
              decoder,
              (key, record) -> {
                if (!ownsSegment.test(key.segment())) {
                  return;
                }
                if (decoder.decode(record).get(0) instanceof Input.RosterUpdate update) {
                  lastGood.put(
                      CompactionKey.of(record),
                      update.stamped(layout.identity().topic(), record.key(), record.timestamp()));
                } else {
                  withBadUpdates
                      .computeIfAbsent(key.segment(), s -> new HashSet<>())
                      .add(key.advertiser());
                }
              });
      return new TopicContents(
          topic,
          layout.identity(),
          List.copyOf(lastGood.values()),
          withBadUpdates,
          ends,
          mayHaveExpired(facts, layout));
    }
  }

  /** Returns the orders of each segment, by the latest good record of each order. */
  public Map<String, List<Advertiser>> inForce() {
    Map<List<String>, Input.RosterUpdate> latest = new LinkedHashMap<>();
    load(segment -> true)
        .updates()
        .forEach(
            update ->
                latest.merge(
                    List.of(update.segment(), update.advertiser()),
                    update,
                    (one, other) -> other.supersedes(one) ? other : one));
    return latest.values().stream()
        .filter(update -> update.terms() != null)
        .collect(
            groupingBy(
                Input.RosterUpdate::segment,
                Collectors.mapping(update -> requireNonNull(update.terms()), Collectors.toList())));
  }

  /** Returns the orders in force, with the earlier records that compaction has left of them. */
  public RosterHistory history() {
    List<RosterHistory.Version> versions = new ArrayList<>();
    RosterDecoder decoder = new RosterDecoder(format, mapping);
    read(
        decoder,
        (key, record) -> {
          if (decoder.decode(record).get(0) instanceof Input.RosterUpdate update) {
            versions.add(
                new RosterHistory.Version(
                    record.timestamp(), update.segment(), update.advertiser(), update.terms()));
          }
        });
    versions.sort(Comparator.comparingLong(RosterHistory.Version::time));
    return new RosterHistory(inForce(), versions);
  }

  private boolean mayHaveExpired(TopicFacts facts, TopicFacts.Layout layout) {
    String policy = facts.setting(topic, "cleanup.policy");
    return (policy == null || policy.contains("delete"))
        && facts.beginnings(layout.partitions()).values().stream().anyMatch(offset -> offset > 0);
  }

  /** Returns, for each order, a tombstone for every record that compaction would otherwise keep. */
  public Map<RosterKey, List<ProducerRecord<byte[], byte[]>>> tombstones() {
    Map<CompactionKey, Map.Entry<RosterKey, ProducerRecord<byte[], byte[]>>> kept = new HashMap<>();
    read(
        new RosterDecoder(format, mapping),
        (key, record) -> {
          if (record.value() == null) {
            kept.remove(CompactionKey.of(record));
          } else {
            // A header may name the key's schema.
            var tombstone =
                new ProducerRecord<byte[], byte[]>(
                    topic, record.partition(), record.key(), null, record.headers());
            kept.put(CompactionKey.of(record), Map.entry(key, tombstone));
          }
        });
    return kept.values().stream()
        .collect(
            groupingBy(
                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  /**
   * Passes on the records whose key names an order, and returns how far each partition was read.
   */
  private Map<Integer, Long> read(
      RosterDecoder decoder, BiConsumer<RosterKey, ConsumerRecord<byte[], byte[]>> action) {
    try (TopicReader reader = new TopicReader(kafka, topic)) {
      reader.readToEnd(
          record -> {
            RosterKey key = decoder.keyOf(record);
            if (key != null) {
              action.accept(key, record);
            }
          });
      return reader.ends().entrySet().stream()
          .collect(toMap(end -> end.getKey().partition(), Map.Entry::getValue));
    }
  }

  /** Compaction keeps one record for each key in each partition. */
  private record CompactionKey(int partition, ByteBuffer key) {
    static CompactionKey of(ConsumerRecord<byte[], byte[]> record) {
      return new CompactionKey(record.partition(), ByteBuffer.wrap(record.key()));
    }
  }
}
