package io.admatch.formats.internal.events;

import io.admatch.schema.Rejection;
import org.jspecify.annotations.Nullable;

/**
 * Where a record was read.
 *
 * @param source the topic or file
 * @param partition null for a file
 * @param position the offset or line
 */
public record RecordLocation(String source, @Nullable Integer partition, long position) {
  /** Sets this location in the rejection, and returns the rejection. */
  public Rejection addTo(Rejection rejection) {
    if (partition == null) {
      rejection.setFile(source);
      rejection.setLine(position);
    } else {
      rejection.setTopic(source);
      rejection.setPartition(partition);
      rejection.setOffset(position);
    }
    return rejection;
  }
}
