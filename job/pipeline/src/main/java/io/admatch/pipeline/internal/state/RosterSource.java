package io.admatch.pipeline.internal.state;

import io.admatch.core.Advertiser;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Where the advertisers come from when a subtask starts. */
public interface RosterSource extends Serializable {

  /** Blocks until the whole roster is known. */
  Loaded load(Predicate<String> ownsSegment);

  /**
   * A roster as it stood at the start.
   *
   * @param unreadable advertisers, by segment, of whom the topic holds only bad updates
   * @param endOffsets how far each partition of the topic was read; empty for a file
   */
  record Loaded(
      Map<String, List<Advertiser>> advertisers,
      Map<String, Set<String>> unreadable,
      Map<Integer, Long> endOffsets) {}

  /** A roster that stays as it is for as long as the job runs. */
  record Fixed(Map<String, List<Advertiser>> advertisers) implements RosterSource {
    @Override
    public Loaded load(Predicate<String> ownsSegment) {
      Map<String, List<Advertiser>> owned = new HashMap<>(advertisers);
      owned.keySet().removeIf(ownsSegment.negate());
      return new Loaded(owned, Map.of(), Map.of());
    }
  }
}
