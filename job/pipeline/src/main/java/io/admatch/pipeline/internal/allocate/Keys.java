package io.admatch.pipeline.internal.allocate;

import java.util.List;

/** Access to keyed state outside the handling of a record: at a restore or a checkpoint. */
public interface Keys {

  /** The segments that have anything in the named state. */
  List<String> withState(String stateName);

  /** Whether this subtask decides the segment. */
  boolean owns(String segment);

  int groupOf(String segment);

  /** The first of this subtask's key groups. */
  int firstGroup();

  int lastGroup();

  /** Points keyed state at a segment. */
  void select(String segment);
}
