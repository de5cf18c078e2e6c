package io.admatch.pipeline.internal.records;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.screen.Padding;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.state.RosterSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The advertisers topic. Each allocating subtask reads it to its present end before it takes any
 * impression, and back-pressure holds the traffic meanwhile. Later updates arrive as a stream.
 */
public record RosterTopic(KafkaAccess kafka, String topic, TopicFormat format, Mapping mapping)
    implements RosterSource, RecordDecoder.Factory {

  @Override
  public RecordDecoder create() {
    return new RosterDecoder(format, mapping);
  }

  /** Looks the topic up when a padded segment first comes, and then at most every few seconds. */
  @Override
  public PaddedSegments paddedSegments() {
    return new Lookup(this);
  }

  private static final class Lookup implements PaddedSegments {
    private static final long serialVersionUID = 1;
    private static final long FRESH_NANOS = Duration.ofSeconds(10).toNanos();

    private final RosterTopic topic;
    private transient @Nullable Set<String> padded;
    private transient long readAt;

    Lookup(RosterTopic topic) {
      this.topic = topic;
    }

    @Override
    public boolean contains(String segment) {
      if (padded == null || System.nanoTime() - readAt > FRESH_NANOS) {
        padded = topic.load(Padding::isPadded).advertisers().keySet();
        readAt = System.nanoTime();
      }
      return padded.contains(segment);
    }
  }

  /** A topic whose policy this client may not see shows expiry by no longer starting at 0. */
  private boolean mayHaveExpired() {
    try (TopicFacts facts = new TopicFacts(kafka, Duration.ofMinutes(1))) {
      String policy = facts.setting(topic, "cleanup.policy");
      return policy != null
          ? policy.contains("delete")
          : facts.beginnings(facts.layoutOf(topic).partitions()).values().stream()
              .anyMatch(offset -> offset > 0);
    }
  }

  @Override
  public Loaded load(Predicate<String> ownsSegment) {
    Map<RosterKey, Optional<Advertiser>> lastGood = new LinkedHashMap<>();
    Set<RosterKey> withBadUpdates = new HashSet<>();
    Map<Integer, Long> ends = new HashMap<>();
    RosterDecoder decoder = new RosterDecoder(format, mapping);
    try (TopicReader reader = new TopicReader(kafka, topic)) {
      reader.ends().forEach((partition, end) -> ends.put(partition.partition(), end));
      reader.readToEnd(
          record -> {
            RosterKey key = decoder.keyOf(record);
            if (key == null || !ownsSegment.test(key.segment())) {
              return;
            }
            if (decoder.decode(record).get(0) instanceof Input.RosterUpdate update) {
              lastGood.put(key, Optional.ofNullable(update.terms()));
            } else {
              withBadUpdates.add(key);
            }
          });
    }
    Map<String, List<Advertiser>> advertisers = new HashMap<>();
    lastGood.forEach(
        (key, terms) ->
            terms.ifPresent(
                row ->
                    advertisers.computeIfAbsent(key.segment(), s -> new ArrayList<>()).add(row)));
    Map<String, Set<String>> unreadable =
        withBadUpdates.stream()
            .filter(key -> !lastGood.containsKey(key))
            .collect(
                groupingBy(RosterKey::segment, Collectors.mapping(RosterKey::advertiser, toSet())));
    Map<String, Set<String>> removed = new HashMap<>();
    lastGood.forEach(
        (key, terms) -> {
          if (terms.isEmpty()) {
            removed
                .computeIfAbsent(key.segment(), segment -> new HashSet<>())
                .add(key.advertiser());
          }
        });
    return new Loaded(advertisers, unreadable, ends, mayHaveExpired() ? removed : null);
  }
}
