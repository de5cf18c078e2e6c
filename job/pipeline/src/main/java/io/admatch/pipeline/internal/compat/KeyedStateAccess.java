package io.admatch.pipeline.internal.compat;

import java.util.List;
import org.apache.flink.streaming.api.TimerService;

/**
 * Lets a keyed function reach the state and timers of any of its segments during a restore or a
 * checkpoint. Flink's public API gives that access only for the key of the record in hand.
 */
public interface KeyedStateAccess {

  /** A function that needs this access. Its operator provides it before the function opens. */
  interface User {
    void setKeyedStateAccess(KeyedStateAccess keys);
  }

  /** Points keyed state and new timers at a segment. */
  void select(String segment);

  /** Lists the segments that have anything in the named state. */
  List<String> segmentsWithState(String stateName);

  /** The timer service that the function's context also has. */
  TimerService timers();

  /** Whether this subtask decides the segment. */
  boolean owns(String segment);

  int keyGroupOf(String segment);

  /** The first of this subtask's key groups. */
  int firstKeyGroup();

  /** The last of this subtask's key groups. */
  int lastKeyGroup();
}
