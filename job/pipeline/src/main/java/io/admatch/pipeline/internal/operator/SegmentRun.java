package io.admatch.pipeline.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.Place;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.jspecify.annotations.Nullable;

/**
 * One segment's waiting impressions, in order. They wait as bytes as far as they can, which are
 * read in one sweep and give the garbage collector nothing to trace.
 */
final class SegmentRun implements Iterator<Input.Arrival> {
  /** What a run costs before its first impression. */
  private static final int EMPTY_BYTES = 256;

  private static final int FIXED_BYTES = 1 + Short.BYTES + Long.BYTES + 2 * Double.BYTES;

  /** What a tag, a candidate or a place counts as. It takes more, unless impressions share it. */
  private static final int OBJECT_BYTES = 32;

  // The parts that an impression has besides its bytes.
  private static final int TAGS = 1;
  private static final int CANDIDATES = 2;
  private static final int PLACE = 4;

  private static final double NO_PRICE = -1;

  final String segment;
  private final Deque<Object> parts = new ArrayDeque<>(0);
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
    Offer offer = arrival.offer();
    byte[] id = offer.id().getBytes(UTF_8);
    long before = size;
    size += FIXED_BYTES + id.length;
    reserve(FIXED_BYTES + id.length)
        .put((byte) addParts(offer, arrival.place()))
        .putShort((short) id.length)
        .put(id)
        .putLong(offer.timestamp())
        .putDouble(offer.weight())
        .putDouble(offer.exchangeCpm() == null ? NO_PRICE : offer.exchangeCpm());
    return size - before;
  }

  private int addParts(Offer offer, @Nullable Place place) {
    int present = 0;
    if (!offer.tags().isEmpty()) {
      present |= TAGS;
      parts.add(offer.tags());
      for (List<String> values : offer.tags().values()) {
        for (int i = 0; i < values.size(); i++) {
          size += OBJECT_BYTES + values.get(i).length();
        }
      }
    }
    if (offer.candidateWeights() != null) {
      present |= CANDIDATES;
      parts.add(offer.candidateWeights());
      size += OBJECT_BYTES * (2L + 2L * offer.candidateWeights().size());
    }
    if (place != null) {
      present |= PLACE;
      parts.add(place);
      size += 2 * OBJECT_BYTES;
    }
    return present;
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
  @SuppressWarnings("unchecked") // The parts come back in the order of addParts.
  public Input.Arrival next() {
    int present = bytes.get();
    int length = bytes.getShort();
    String id = new String(bytes.array(), bytes.arrayOffset() + bytes.position(), length, UTF_8);
    bytes.position(bytes.position() + length);
    long timestamp = bytes.getLong();
    double weight = bytes.getDouble();
    double cpm = bytes.getDouble();
    return new Input.Arrival(
        segment,
        new Offer(
            id,
            timestamp,
            weight,
            cpm == NO_PRICE ? null : cpm,
            (present & TAGS) == 0 ? Map.of() : (Map<String, List<String>>) parts.remove(),
            (present & CANDIDATES) == 0 ? null : (Map<String, Double>) parts.remove()),
        (present & PLACE) == 0 ? null : (Place) parts.remove());
  }
}
