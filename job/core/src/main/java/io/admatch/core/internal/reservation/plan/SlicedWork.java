package io.admatch.core.internal.reservation.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;

/**
 * A long computation, as a queue of short steps that can be run a slice at a time. Work is counted
 * and not timed, so the same slices always end at the same step. One unit of work is about one
 * addition to an array, or a nanosecond.
 */
final class SlicedWork {
  private record Loop(int size, IntToLongFunction step) {}

  private final Deque<Loop> loops = new ArrayDeque<>();

  /** The index of the first loop's next step. */
  private int next;

  private long done;

  /** Queues a step for each index below a size. A step returns the work that it has done. */
  void repeat(int size, IntToLongFunction step) {
    if (size > 0) {
      loops.add(new Loop(size, step));
    }
  }

  <T> void forEach(List<T> items, ToLongFunction<T> step) {
    repeat(items.size(), index -> step.applyAsLong(items.get(index)));
  }

  /** Queues one quick step, which may queue further ones. */
  void then(Runnable step) {
    repeat(
        1,
        unused -> {
          step.run();
          return 1;
        });
  }

  /** Runs steps until so much work has been done in all, and returns whether no step is left. */
  boolean runUntil(long work) {
    while (done < work && !loops.isEmpty()) {
      Loop loop = loops.getFirst();
      done += loop.step.applyAsLong(next++);
      if (next == loop.size) {
        loops.removeFirst();
        next = 0;
      }
    }
    return loops.isEmpty();
  }

  long done() {
    return done;
  }
}
