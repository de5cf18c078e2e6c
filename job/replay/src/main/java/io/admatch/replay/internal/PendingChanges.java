package io.admatch.replay.internal;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.formats.internal.events.RosterHistory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The roster changes that a reading of the recording has not reached yet. */
final class PendingChanges {
  private final Map<String, Deque<RosterHistory.Version>> bySegment = new HashMap<>();
  private long offset;

  /** Takes the changes in the sequence of their times. */
  PendingChanges(List<RosterHistory.Version> changes) {
    changes.forEach(
        change ->
            bySegment.computeIfAbsent(change.segment(), segment -> new ArrayDeque<>()).add(change));
  }

  /** Passes on the changes that act just before a row. Only an impression sets any off. */
  void takeBefore(Input row, Consumer<RosterHistory.Version> action) {
    if (bySegment.isEmpty() || !(row instanceof Input.Impression impression)) {
      return;
    }
    Deque<RosterHistory.Version> pending =
        bySegment.get(PaddedSegment.trim(impression, bySegment::containsKey).segment());
    while (pending != null
        && !pending.isEmpty()
        && pending.element().time() <= impression.timestamp()) {
      action.accept(pending.remove());
    }
  }

  /** Makes a change the next record of an imagined roster topic. */
  Input.RosterUpdate asUpdate(RosterHistory.Version change) {
    return new Input.RosterUpdate(change.segment(), change.orderId(), change.terms(), 0, offset++);
  }
}
