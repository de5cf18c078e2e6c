package io.admatch.pipeline.internal.source;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Asks the brokers which partitions the input topics have, and where each partition ends. */
final class TopicProbe implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofSeconds(3);

  /**
   * Where the readers are.
   *
   * @param identities the identity of each topic that they read, with its name
   */
  record Question(
      Map<TopicPartition, Long> nextOffsets,
      Set<Map.Entry<String, TopicFacts.Identity>> identities,
      boolean isFirstStart) {}

  /**
   * What the brokers have answered.
   *
   * @param unreported the partitions that no reader has reported, each with the offset to start
   *     from
   * @param ends the end offset of each partition of the impressions topic
   * @param isRosterBehind whether a backfill has yet to read the whole roster, whose rejections it
   *     must write
   * @param replaced the name of a topic that has been deleted and created again, or null
   */
  record Answer(
      List<TimedSplit> unreported,
      Map<TopicPartition, Long> ends,
      Map<TopicPartition, OffsetGaps.Gap> gaps,
      boolean isRosterBehind,
      @Nullable String replaced) {}

  private final InputTopics topics;
  private final @Nullable Backfill backfill;
  private final TopicFacts facts;
  private final OffsetGaps gaps;
  private boolean hasRehearsedClosing;

  /** Where the roster ended when a backfill first saw it. */
  private final Map<TopicFacts.Identity, Map<TopicPartition, Long>> rosterEnds = new HashMap<>();

  TopicProbe(InputTopics topics, @Nullable Backfill backfill) {
    this.topics = topics;
    this.backfill = backfill;
    this.facts = new TopicFacts(topics.kafka(), TIMEOUT);
    this.gaps = new OffsetGaps(topics.kafka(), TIMEOUT);
  }

  /**
   * Flink closes a job's class loader without waiting for its enumerator to close. A client that
   * still had classes to load would then fail halfway, and its MBeans would keep that class loader.
   * So this opens and closes a spare of each client while classes can be loaded.
   */
  private void rehearseClosing() {
    try (TopicFacts spareFacts = new TopicFacts(topics.kafka(), TIMEOUT)) {
      new OffsetGaps(topics.kafka(), TIMEOUT).close();
      var unused = spareFacts.layoutIfPresent(topics.impressions());
    }
  }

  Answer ask(Question readers) {
    if (!hasRehearsedClosing) {
      hasRehearsedClosing = true;
      rehearseClosing();
    }
    TopicFacts.Layout impressions = facts.layoutOf(topics.impressions());
    // While its topic is being replaced, the roster stays as it was.
    TopicFacts.Layout roster =
        topics.roster() == null ? null : facts.layoutIfPresent(topics.roster().topic());
    for (Map.Entry<String, TopicFacts.Identity> read : readers.identities()) {
      TopicFacts.Layout now = topics.isRoster(read.getKey()) ? roster : impressions;
      if (now != null && now.identity().replaces(read.getValue())) {
        return new Answer(List.of(), Map.of(), Map.of(), false, read.getKey());
      }
    }
    Map<TopicPartition, Long> next = readers.nextOffsets();
    List<TimedSplit> unreported = unreported(impressions, next.keySet(), readers.isFirstStart());
    Map<TopicPartition, Long> ends =
        new HashMap<>(backfill != null ? backfill.ends() : facts.ends(impressions.partitions()));
    if (roster != null) {
      unreported.addAll(unreported(roster, next.keySet(), false));
      if (backfill != null) {
        ends.putAll(
            rosterEnds.computeIfAbsent(roster.identity(), id -> facts.ends(roster.partitions())));
      }
    }
    Map<TopicPartition, OffsetGaps.Gap> found = gaps.find(next, ends);
    boolean isRosterBehind =
        ends.entrySet().stream()
            .filter(end -> topics.isRoster(end.getKey().topic()))
            .anyMatch(end -> next.getOrDefault(end.getKey(), 0L) < end.getValue());
    ends.keySet().removeIf(id -> topics.isRoster(id.topic()));
    return new Answer(unreported, ends, found, isRosterBehind, null);
  }

  void requireSameTopics(Map<String, TopicFacts.Identity> identities) {
    facts.requireSameTopics(identities);
  }

  private List<TimedSplit> unreported(
      TopicFacts.Layout layout, Set<TopicPartition> reported, boolean fromStartPosition) {
    List<TopicPartition> missing =
        layout.partitions().stream().filter(id -> !reported.contains(id)).toList();
    List<TimedSplit> splits = new ArrayList<>();
    if (!missing.isEmpty()) {
      Map<TopicPartition, Long> chosen =
          fromStartPosition ? topics.start().offsets(missing, topics.group(), facts) : Map.of();
      facts
          .beginnings(missing)
          .forEach(
              (id, beginning) ->
                  splits.add(
                      TimedSplit.unread(
                          id, chosen.getOrDefault(id, beginning), layout.identity())));
    }
    return splits;
  }

  @Override
  public void close() {
    facts.close();
    gaps.close();
  }
}
