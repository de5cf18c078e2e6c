package io.admatch.pipeline.internal.state;

import static java.util.stream.Collectors.toCollection;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.screen.Padding;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where the advertisers come from when a subtask starts. */
public interface RosterSource extends Serializable {

  /** Blocks until the whole roster is known. */
  Loaded load(Predicate<String> ownsSegment);

  PaddedSegments paddedSegments();

  /** The roster's segments that have spaces round them. */
  interface PaddedSegments extends Serializable {
    boolean contains(String segment);
  }

  /**
   * A roster as it stood at the start.
   *
   * @param unreadable advertisers, by segment, of whom the topic holds only bad updates
   * @param endOffsets how far each partition of the topic was read; empty for a file
   * @param onlyRemoved null if an advertiser that is missing has been removed. Where records
   *     expire, only these, which have a tombstone, are known to be.
   */
  record Loaded(
      Map<String, List<Advertiser>> advertisers,
      Map<String, Set<String>> unreadable,
      Map<Integer, Long> endOffsets,
      @Nullable Map<String, Set<String>> onlyRemoved) {}

  /** A roster that stays as it is for as long as the job runs. */
  record Fixed(Map<String, List<Advertiser>> advertisers) implements RosterSource {
    @Override
    public Loaded load(Predicate<String> ownsSegment) {
      Map<String, List<Advertiser>> owned = new HashMap<>(advertisers);
      owned.keySet().removeIf(ownsSegment.negate());
      return new Loaded(owned, Map.of(), Map.of(), null);
    }

    @Override
    public PaddedSegments paddedSegments() {
      HashSet<String> padded =
          advertisers.keySet().stream()
              .filter(Padding::isPadded)
              .collect(toCollection(HashSet::new));
      return padded::contains;
    }
  }
}
