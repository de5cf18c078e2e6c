package io.admatch.pipeline.internal.allocate;

import java.util.ArrayList;
import java.util.List;

/**
 * Tells the sinks that are chained to the {@link BatchingOperator} when a backlog begins and ends.
 * Flink passes no such event to a sink. Chained operators share their task's thread, so they find
 * this object through that thread. A sink in another task never hears of a backlog.
 */
public final class Backlog {
  private static final ThreadLocal<Backlog> OF_TASK = ThreadLocal.withInitial(Backlog::new);

  private final List<Runnable> listeners = new ArrayList<>();
  private boolean isOn;

  private Backlog() {}

  public static Backlog ofThisTask() {
    return OF_TASK.get();
  }

  public boolean isOn() {
    return isOn;
  }

  /** The listener runs whenever a backlog has begun or ended. */
  public void listen(Runnable listener) {
    listeners.add(listener);
  }

  void set(boolean on) {
    if (on != isOn) {
      isOn = on;
      listeners.forEach(Runnable::run);
    }
  }
}
