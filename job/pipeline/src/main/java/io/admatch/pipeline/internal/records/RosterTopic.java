package io.admatch.pipeline.internal.records;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.state.RosterSource;
import java.time.ZoneId;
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

/**
 * The advertisers topic. Each allocating subtask reads it to its present end before it takes any
 * impression, and back-pressure holds the traffic meanwhile. Later updates arrive as a stream.
 */
public record RosterTopic(KafkaAccess kafka, String topic, TopicFormat format, ZoneId zone)
    implements RosterSource, RecordDecoder.Factory {

  @Override
  public RecordDecoder create() {
    return new RosterDecoder(format, new Mapping(Map.of(), null, null, null, zone));
  }

  @Override
  public Loaded load(Predicate<String> ownsSegment) {
    Map<RosterKey, Optional<Advertiser>> lastGood = new LinkedHashMap<>();
    Set<RosterKey> withBadUpdates = new HashSet<>();
    Map<Integer, Long> ends = new HashMap<>();
    RecordDecoder decoder = create();
    try (TopicReader reader = new TopicReader(kafka, topic)) {
      reader.ends().forEach((partition, end) -> ends.put(partition.partition(), end));
      reader.readToEnd(
          record -> {
            RosterKey key = RosterKey.parse(record.key());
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
    return new Loaded(advertisers, unreadable, ends);
  }
}
