package io.admatch.pipeline.internal.allocate;

import static java.util.stream.Collectors.toCollection;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Where a subtask gets its orders from when it starts: a file or a topic. */
public interface RosterSource extends Serializable {
  /** Blocks until the whole roster is known. */
  Loaded load(Predicate<String> ownsSegment);

  /** Whether the roster is now on the topic with this id. */
  default boolean isOnTopic(String topicId) {
    return false;
  }

  PaddedSegments paddedSegments();

  /**
   * Tells whether the roster has a segment whose name begins or ends with a space. Any other such
   * name in an impression is trimmed.
   */
  interface PaddedSegments extends Serializable {
    boolean contains(String segment);
  }

  /** A roster as it stood at the start. */
  sealed interface Loaded {}

  /**
   * What the roster topic held when it was loaded.
   *
   * @param updates the last good record for each key in each partition
   * @param withBadUpdates the ids, by segment, of the orders that have a record that was rejected
   * @param endOffsets how far each partition was read
   * @param mayHaveExpired whether retention may have deleted rows, so that a missing row is no
   *     removal
   */
  record TopicContents(
      String topic,
      TopicFacts.Identity identity,
      List<Input.RosterUpdate> updates,
      Map<String, Set<String>> withBadUpdates,
      Map<Integer, Long> endOffsets,
      boolean mayHaveExpired)
      implements Loaded {
    static final TopicContents NONE =
        new TopicContents("", TopicFacts.Identity.UNKNOWN, List.of(), Map.of(), Map.of(), false);
  }

  /** A roster that stays as it is for as long as the job runs. */
  record Fixed(Map<String, List<Advertiser>> advertisers) implements RosterSource, Loaded {
    @Override
    public Fixed load(Predicate<String> ownsSegment) {
      Map<String, List<Advertiser>> owned = new HashMap<>(advertisers);
      owned.keySet().removeIf(ownsSegment.negate());
      return new Fixed(owned);
    }

    @Override
    public PaddedSegments paddedSegments() {
      HashSet<String> padded =
          advertisers.keySet().stream()
              .filter(PaddedSegment::isPadded)
              .collect(toCollection(HashSet::new));
      return padded::contains;
    }
  }
}
