package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.pipeline.internal.compat.KeyedStateAccess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * The segments of this subtask, each as a {@link WorkingCopy} in memory.
 *
 * <p>Impressions are decided on the working copies, and their changes are written to managed keyed
 * state as each checkpoint begins. The reason is speed: a segment's state can take megabytes, which
 * RocksDB would serialize for every impression. Every checkpoint is still complete, and a restore
 * rebuilds the copies from state alone.
 *
 * <p>A copy takes several times the memory of its saved state. So a copy that has been quiet is
 * dropped once it is saved, and loaded again when it is needed. When there are very many copies, a
 * small one is saved and dropped after each use, since a replay has no checkpoints at which to drop
 * any.
 */
public final class WorkingSet {
  /**
   * A copy is dropped after this many quiet checkpoints for each page that loading it would read.
   */
  private static final int QUIET_CHECKPOINTS_PER_PAGE = 6;

  /**
   * Above this many copies, a copy of one page is dropped at its first checkpoint, unless it has
   * been loaded again before.
   */
  private static final int MANY_COPIES = 1000;

  /** A small copy takes about 6 KB, so one copy for each 128 KB fills a twentieth of the heap. */
  private static final long HEAP_FOR_EACH_SMALL_COPY = 128 << 10;

  /**
   * A copy counts as small if its orders and impressions add up to at most this. A larger copy
   * would be too slow to load for each impression.
   */
  private static final int LARGEST_SMALL_COPY = 64;

  private final SegmentState state;
  private final Market market;
  private final KeyedStateAccess keys;
  private final long mostSmallCopies;
  private final Map<String, WorkingCopy> copies = new HashMap<>();
  private final Set<WorkingCopy> unsaved = new LinkedHashSet<>();

  /**
   * The segments whose copies were dropped. A segment that is not listed needs no lookup in state.
   */
  private final Set<String> onlyInState = new HashSet<>();

  private boolean hasCheckpointed;

  /** Creates an empty set. The job's parallelism divides the heap, which all subtasks may share. */
  public WorkingSet(SegmentState state, Market market, KeyedStateAccess keys, int parallelism) {
    this.mostSmallCopies =
        Math.max(
            MANY_COPIES, Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH_SMALL_COPY / parallelism);
    this.state = state;
    this.market = market;
    this.keys = keys;
  }

  /**
   * Loads each saved segment in turn and passes it to an action. It keeps only some of the copies.
   */
  public void restore(Consumer<WorkingCopy> action) throws Exception {
    for (String name : state.segments(keys)) {
      keys.select(name);
      onlyInState.add(name);
      WorkingCopy copy = requireNonNull(find(name));
      action.accept(copy);
      if (isDueToDrop(copy)) {
        drop(copy);
      }
    }
  }

  /**
   * Returns the current key's copy, which is created or loaded if need be. Call {@link
   * #finishedWith} once the impression is decided.
   */
  public WorkingCopy forImpression(String name) throws Exception {
    WorkingCopy copy = copies.get(name);
    if (copy == null) {
      boolean known = onlyInState.contains(name);
      copy = known ? requireNonNull(find(name)) : add(name);
      copy.wasReloaded = known;
    } else if (copy.quietCheckpoints > 0) {
      unsaved.add(copy);
    }
    copy.quietCheckpoints = 0;
    return copy;
  }

  /**
   * Returns the current key's copy and marks it as changed, or null if the segment has no state.
   */
  public @Nullable WorkingCopy find(String name) throws Exception {
    WorkingCopy copy = copies.get(name);
    if (copy != null) {
      unsaved.add(copy);
    } else if (onlyInState.remove(name)) {
      copy = add(name);
      copy.load(state);
    }
    return copy;
  }

  private WorkingCopy add(String name) {
    WorkingCopy copy = new WorkingCopy(market.newSegment(name));
    copies.put(name, copy);
    unsaved.add(copy);
    return copy;
  }

  /** Ends a use of the current key's copy, which is kept unless it is empty or crowds the heap. */
  public void finishedWith(WorkingCopy copy) throws Exception {
    if (copy.segment().isEmpty()) {
      saveAndForget(copy);
    } else if (copies.size() > mostSmallCopies && copy.size() <= LARGEST_SMALL_COPY) {
      drop(copy);
    }
  }

  private void drop(WorkingCopy copy) throws Exception {
    saveAndForget(copy);
    onlyInState.add(copy.segment().name());
  }

  private void saveAndForget(WorkingCopy copy) throws Exception {
    copy.save(state);
    copies.remove(copy.segment().name());
    unsaved.remove(copy);
  }

  /**
   * Has a new period record its changes in a journal. Before the first checkpoint that is not
   * needed, since the first save writes everything, and a replay never saves.
   */
  public void opened(OpenPeriod period) {
    if (hasCheckpointed) {
      copyOf(period).startJournal(period);
    }
  }

  private WorkingCopy copyOf(OpenPeriod period) {
    return requireNonNull(copies.get(period.engine().instance().segment()));
  }

  /** Deletes the state of one of the current key's periods. */
  public void delete(OpenPeriod period) {
    try {
      copyOf(period).delete(period, state);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot delete a closed period", e);
    }
  }

  /** Stores the traffic of the current key's last period, or deletes it if given null. */
  public void setHistory(long periodStart, @Nullable TrafficCurve history) {
    try {
      state.setHistory(periodStart, history);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot store a traffic history", e);
    }
  }

  /** Writes every changed copy to managed state, and drops the copies that have been quiet. */
  public void save() throws Exception {
    hasCheckpointed = true;
    for (WorkingCopy copy : unsaved) {
      keys.select(copy.segment().name());
      copy.save(state);
    }
    unsaved.clear();
    List<String> quiet = new ArrayList<>();
    for (WorkingCopy copy : copies.values()) {
      copy.quietCheckpoints++;
      if (isDueToDrop(copy)) {
        quiet.add(copy.segment().name());
      }
    }
    for (String name : quiet) {
      copies.remove(name);
      onlyInState.add(name);
    }
  }

  private boolean isDueToDrop(WorkingCopy copy) {
    int pages = copy.savedPages();
    return copy.quietCheckpoints > QUIET_CHECKPOINTS_PER_PAGE * pages
        || (copies.size() > MANY_COPIES && !copy.wasReloaded && pages <= 1);
  }
}
