package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import java.io.IOException;
import java.util.Iterator;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.jspecify.annotations.Nullable;

/**
 * One segment's waiting impressions, in order. They wait as bytes, which are read in one sweep and
 * give the garbage collector nothing to trace.
 */
final class SegmentRun {
  /** The memory that a run takes before its first impression. */
  private static final long EMPTY_BYTES = 256;

  final String segment;
  private final DataOutputSerializer bytes = new DataOutputSerializer(64);

  /** A watermark that came while this was the newest run, or null. */
  @Nullable Watermark followedBy;

  SegmentRun(String segment) {
    this.segment = segment;
  }

  /** About how many bytes of memory the run takes. */
  long size() {
    return EMPTY_BYTES + bytes.length();
  }

  void add(Input.Packed impression) throws IOException {
    bytes.write(impression.bytes());
  }

  /**
   * Empties the run and returns its impressions, which must all be read before any more are added.
   */
  Iterator<Input.Traffic> take() {
    DataInputDeserializer in = new DataInputDeserializer(bytes.wrapAsByteBuffer());
    bytes.clear();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return in.available() > 0;
      }

      @Override
      public Input.Traffic next() {
        return Packer.unpack(segment, in);
      }
    };
  }
}
