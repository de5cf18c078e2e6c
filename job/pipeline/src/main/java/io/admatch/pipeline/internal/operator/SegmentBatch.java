package io.admatch.pipeline.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.function.BiConsumerWithException;

/**
 * Gathers impressions by segment, keeping each segment's order. Deciding a segment's impressions
 * together finds its holdings in the processor's cache, and not a trip to memory away. They wait as
 * bytes, which are read in one sweep and give the garbage collector nothing to trace.
 */
final class SegmentBatch {
  private static final int FULL_BYTES = 8 << 20;

  /** What a segment costs before its first impression. */
  private static final int SEGMENT_BYTES = 256;

  private static final int FIXED_BYTES = Short.BYTES + Long.BYTES + 2 * Double.BYTES;

  /** What a tag, a candidate or a place counts as. It takes more, unless impressions share it. */
  private static final int OBJECT_BYTES = 32;

  /** In place of an id's length or a price. */
  private static final short NONE = -1;

  /** One segment's impressions. */
  private static final class Run implements Iterator<Input.Arrival> {
    final String segment;
    final Deque<Input.Arrival> objects = new ArrayDeque<>(0);
    ByteBuffer bytes = ByteBuffer.allocate(64);

    Run(String segment) {
      this.segment = segment;
    }

    ByteBuffer reserve(int length) {
      if (bytes.remaining() < length) {
        bytes = ByteBuffer.allocate(2 * (bytes.position() + length)).put(bytes.flip());
      }
      return bytes;
    }

    @Override
    public boolean hasNext() {
      return bytes.hasRemaining();
    }

    @Override
    public Input.Arrival next() {
      int length = bytes.getShort();
      if (length == NONE) {
        return objects.remove();
      }
      String id = new String(bytes.array(), bytes.arrayOffset() + bytes.position(), length, UTF_8);
      bytes.position(bytes.position() + length);
      long timestamp = bytes.getLong();
      double weight = bytes.getDouble();
      double cpm = bytes.getDouble();
      return new Input.Arrival(
          segment,
          new Offer(id, timestamp, weight, cpm == NONE ? null : cpm, Map.of(), null),
          null);
    }
  }

  private final Map<String, Run> runs = new HashMap<>();
  private long size;

  /** Adds an impression, and returns whether the batch is now full. */
  boolean add(Input.Arrival arrival) {
    Run run = runs.computeIfAbsent(arrival.segment(), Run::new);
    Offer offer = arrival.offer();
    size += run.bytes.position() == 0 ? SEGMENT_BYTES : 0;
    if (arrival.isTargeted() || arrival.place() != null) {
      run.reserve(Short.BYTES).putShort(NONE);
      run.objects.add(arrival);
      long parts = 2L + (offer.candidateWeights() == null ? 0 : offer.candidateWeights().size());
      for (List<String> values : offer.tags().values()) {
        for (String value : values) {
          parts += 1 + value.length() / OBJECT_BYTES;
        }
      }
      size += OBJECT_BYTES * parts;
    } else {
      byte[] id = offer.id().getBytes(UTF_8);
      run.reserve(FIXED_BYTES + id.length)
          .putShort((short) id.length)
          .put(id)
          .putLong(offer.timestamp())
          .putDouble(offer.weight())
          .putDouble(offer.exchangeCpm() == null ? NONE : offer.exchangeCpm());
      size += FIXED_BYTES + id.length;
    }
    return size >= FULL_BYTES;
  }

  /** Empties the batch, a segment at a time. */
  void drain(BiConsumerWithException<String, Iterator<Input.Arrival>, Exception> action)
      throws Exception {
    for (Iterator<Run> each = runs.values().iterator(); each.hasNext(); ) {
      Run run = each.next();
      if (run.bytes.flip().hasRemaining()) {
        action.accept(run.segment, run);
      }
      // A buffer is kept only while it is in fair use, which bounds them all.
      if (run.bytes.limit() < run.bytes.capacity() / 8) {
        each.remove();
      }
      run.bytes.clear();
    }
    size = 0;
  }
}
