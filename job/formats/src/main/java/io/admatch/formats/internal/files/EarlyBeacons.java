package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.internal.beacon.PeriodBeacons;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads sorted rows, and holds a beacon back until its impression has come. Clocks differ, so a
 * beacon may be stamped up to a minute before its impression.
 */
final class EarlyBeacons implements Recording.Cursor {
  private record Key(String segment, String id) {
    Key(Input.Traffic row) {
      this(Texts.trim(row.segment()), row.id());
    }
  }

  private final Supplier<@Nullable Input> sorted;

  /** The rows of the minute after the next one. */
  private final Deque<Input.Traffic> ahead = new ArrayDeque<>();

  /** For each impression that lies ahead, the beacons that are held back for it. */
  private final Map<Key, List<Input.Traffic>> held = new HashMap<>();

  private final Deque<Input.Traffic> released = new ArrayDeque<>();

  EarlyBeacons(Supplier<@Nullable Input> sorted) {
    this.sorted = sorted;
  }

  @Override
  public @Nullable Input next() {
    while (released.isEmpty()) {
      Input rejection = lookAhead();
      if (rejection != null || ahead.isEmpty()) {
        return rejection;
      }
      Input.Traffic row = ahead.remove();
      if (row instanceof Input.Impression) {
        released.add(row);
        released.addAll(requireNonNullElse(held.remove(new Key(row)), List.of()));
      } else if (held.containsKey(new Key(row))) {
        requireNonNull(held.get(new Key(row))).add(row);
      } else {
        return row;
      }
    }
    return released.remove();
  }

  /** Reads on to beyond a minute after the next row, or to a rejection, which it then returns. */
  private @Nullable Input lookAhead() {
    while (ahead.isEmpty()
        || ahead.getLast().timestamp() - ahead.getFirst().timestamp()
            <= PeriodBeacons.MOST_MILLIS_EARLY) {
      Input next = sorted.get();
      if (!(next instanceof Input.Traffic row)) {
        return next;
      }
      ahead.add(row);
      if (row instanceof Input.Impression) {
        held.putIfAbsent(new Key(row), new ArrayList<>(0));
      }
    }
    return null;
  }

  @Override
  public void close() {}
}
