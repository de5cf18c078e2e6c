package io.admatch.pipeline.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.events.Input;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * Gathers impressions by segment, keeping each segment's order. Deciding a segment's impressions
 * together finds its holdings in the processor's cache, and not a trip to memory away. They wait as
 * bytes, which are read in one sweep and give the garbage collector nothing to trace.
 */
final class SegmentBatch {
  private static final int FULL_BYTES = 8 << 20;

  /** What a segment costs before its first impression. */
  private static final int SEGMENT_BYTES = 256;

  private static final int FIXED_BYTES = Short.BYTES + Long.BYTES + Double.BYTES;

  private static final class Run {
    ByteBuffer bytes = ByteBuffer.allocate(64);
  }

  private final Map<String, Run> runs = new HashMap<>();
  private int size;

  /** Adds an impression, and returns whether the batch is now full. */
  boolean add(Input.Arrival arrival) {
    Run run = runs.computeIfAbsent(arrival.segment(), segment -> new Run());
    byte[] id = arrival.id().getBytes(UTF_8);
    int length = FIXED_BYTES + id.length;
    size += length + (run.bytes.position() == 0 ? SEGMENT_BYTES : 0);
    if (run.bytes.remaining() < length) {
      run.bytes = ByteBuffer.allocate(2 * (run.bytes.position() + length)).put(run.bytes.flip());
    }
    run.bytes.putShort((short) id.length).put(id);
    run.bytes.putLong(arrival.timestamp()).putDouble(arrival.weight());
    return size >= FULL_BYTES;
  }

  /** Empties the batch, a segment at a time. */
  void drain(Consumer<String> onSegment, ThrowingConsumer<Input, Exception> onImpression)
      throws Exception {
    for (var each = runs.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<String, Run> run = each.next();
      ByteBuffer bytes = run.getValue().bytes.flip();
      onSegment.accept(run.getKey());
      while (bytes.hasRemaining()) {
        int length = bytes.getShort();
        String id =
            new String(bytes.array(), bytes.arrayOffset() + bytes.position(), length, UTF_8);
        bytes.position(bytes.position() + length);
        onImpression.accept(
            new Input.Arrival(id, run.getKey(), bytes.getLong(), bytes.getDouble()));
      }
      // A buffer is kept only while it is in fair use, which bounds them all.
      if (bytes.limit() < bytes.capacity() / 8) {
        each.remove();
      }
      bytes.clear();
    }
    size = 0;
  }
}
