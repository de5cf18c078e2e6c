package io.admatch.pipeline.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.jspecify.annotations.Nullable;

/**
 * One segment's waiting impressions, in order. Most wait as bytes, which are read in one sweep and
 * give the garbage collector nothing to trace.
 */
final class SegmentRun implements Iterator<Input.Arrival> {
  /** What a run costs before its first impression. */
  private static final int EMPTY_BYTES = 256;

  private static final int FIXED_BYTES = Short.BYTES + Long.BYTES + 2 * Double.BYTES;

  /** What a tag, a candidate or a place counts as. It takes more, unless impressions share it. */
  private static final int OBJECT_BYTES = 32;

  /** In place of an id's length or a price. */
  private static final short NONE = -1;

  final String segment;
  private final Deque<Input.Arrival> objects = new ArrayDeque<>(0);
  private ByteBuffer bytes = ByteBuffer.allocate(64);

  /** About how much memory it takes. */
  long size = EMPTY_BYTES;

  /** A watermark that came while this was the newest run, or null. */
  @Nullable Watermark followedBy;

  SegmentRun(String segment) {
    this.segment = segment;
  }

  /** Returns by how much that adds to its size. */
  long add(Input.Arrival arrival) {
    long added =
        arrival.isTargeted() || arrival.place() != null
            ? addObject(arrival)
            : addBytes(arrival.offer());
    size += added;
    return added;
  }

  private long addBytes(Offer offer) {
    byte[] id = offer.id().getBytes(UTF_8);
    reserve(FIXED_BYTES + id.length)
        .putShort((short) id.length)
        .put(id)
        .putLong(offer.timestamp())
        .putDouble(offer.weight())
        .putDouble(offer.exchangeCpm() == null ? NONE : offer.exchangeCpm());
    return FIXED_BYTES + (long) id.length;
  }

  private long addObject(Input.Arrival arrival) {
    reserve(Short.BYTES).putShort(NONE);
    objects.add(arrival);
    Offer offer = arrival.offer();
    long parts = 2L + (offer.candidateWeights() == null ? 0 : offer.candidateWeights().size());
    for (List<String> values : offer.tags().values()) {
      for (String value : values) {
        parts += 1 + value.length() / OBJECT_BYTES;
      }
    }
    return OBJECT_BYTES * parts + offer.id().length();
  }

  private ByteBuffer reserve(int length) {
    if (bytes.remaining() < length) {
      bytes = ByteBuffer.allocate(2 * (bytes.position() + length)).put(bytes.flip());
    }
    return bytes;
  }

  /** Ends the adding, and starts the reading. */
  SegmentRun seal() {
    bytes.flip();
    return this;
  }

  /** Starts again, once all has been read. */
  void clear() {
    bytes.clear();
    size = EMPTY_BYTES;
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
        segment, new Offer(id, timestamp, weight, cpm == NONE ? null : cpm, Map.of(), null), null);
  }
}
