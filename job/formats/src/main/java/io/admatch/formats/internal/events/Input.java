package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.values.Limits;
import io.admatch.schema.BeaconType;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Rejection;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * An element of the job's input stream: an impression, a beacon, a roster update, or a record that
 * was rejected.
 */
public sealed interface Input {

  /** The segment, by which the stream is keyed. */
  String segment();

  /** A valid record of the impressions topic, or a valid row of a recording. */
  sealed interface Traffic extends Input {
    /** The impression's id. */
    String id();

    long timestamp();

    Traffic inSegment(String other);

    /** The Avro record, in the earliest generation that has its fields. */
    SpecificRecord toAvro();
  }

  /** A valid beacon, with the segment of its impression. */
  record Beacon(String segment, io.admatch.core.Beacon beacon) implements Traffic {
    @Override
    public String id() {
      return beacon.impressionId();
    }

    @Override
    public long timestamp() {
      return beacon.timestamp();
    }

    @Override
    public Beacon inSegment(String other) {
      return new Beacon(other, beacon);
    }

    @Override
    public SpecificRecord toAvro() {
      return new io.admatch.schema.Beacon(
          BeaconType.valueOf(beacon.kind().name()),
          id(),
          segment,
          Instant.ofEpochMilli(timestamp()),
          beacon.advertiser());
    }
  }

  /**
   * A valid impression, with its segment.
   *
   * @param location where it was read. This is kept only if it may yet be rejected, as a duplicate
   *     or for its tags.
   */
  record Impression(String segment, Offer offer, @Nullable RecordLocation location)
      implements Traffic {
    public Impression(String id, String segment, long timestamp, double weight) {
      this(segment, new Offer(id, timestamp, weight), null);
    }

    @Override
    public String id() {
      return offer.id();
    }

    @Override
    public long timestamp() {
      return offer.timestamp();
    }

    @Override
    public Impression inSegment(String other) {
      return new Impression(other, offer, location);
    }

    public double weight() {
      return offer.weight();
    }

    /** Whether it has tags or candidates. */
    public boolean isTargeted() {
      return !offer.tags().isEmpty() || offer.candidateWeights() != null;
    }

    public boolean hasPriceOrCandidates() {
      return offer.price() > 0 || offer.candidateWeights() != null;
    }

    public boolean hasTooManyTags() {
      if (offer.tags().isEmpty()) {
        return false;
      }
      int count = 0;
      for (List<String> values : offer.tags().values()) {
        count += values.size();
      }
      return count > Limits.TAGS;
    }

    public Impression at(RecordLocation where) {
      return new Impression(segment, offer, where);
    }

    @Override
    public SpecificRecord toAvro() {
      return isTargeted() || offer.exchangeCpm() != null
          ? toAvroV2()
          : new io.admatch.schema.Impression(
              id(), segment, Instant.ofEpochMilli(timestamp()), weight());
    }

    public ImpressionV2 toAvroV2() {
      return new ImpressionV2(
          id(),
          segment,
          Instant.ofEpochMilli(timestamp()),
          weight(),
          offer.exchangeCpm(),
          offer.tags(),
          offer.candidateWeights());
    }
  }

  /** {@link Traffic} on its way from the source to the operator, serialized but for its segment. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  record Packed(String segment, byte[] bytes) implements Input {}

  /**
   * A valid record of the roster topic.
   *
   * @param advertiser the order's id
   * @param terms the order's new terms, or null for a removal
   */
  record RosterUpdate(
      String segment,
      String advertiser,
      @Nullable Advertiser terms,
      int partition,
      long offset,
      Stamp stamp)
      implements Input {
    /**
     * What tells a record from other records about the same order.
     *
     * @param topicId the brokers' id for the topic, which changes if the topic is created again
     * @param keyHash a hash of the key's bytes, by which compaction goes
     * @param timestamp the Kafka record's timestamp
     */
    public record Stamp(String topicId, int keyHash, long timestamp) {
      public static final Stamp NONE = new Stamp("", 0, 0);
    }

    public RosterUpdate(
        String segment, String advertiser, @Nullable Advertiser terms, int partition, long offset) {
      this(segment, advertiser, terms, partition, offset, Stamp.NONE);
    }

    /** Whether this is the later of two records about one order. */
    public boolean supersedes(RosterUpdate other) {
      return partition == other.partition
          ? offset > other.offset
          : stamp.timestamp() >= other.stamp.timestamp();
    }

    public RosterUpdate stamped(String topicId, byte @Nullable [] key, long timestamp) {
      return new RosterUpdate(
          segment,
          advertiser,
          terms,
          partition,
          offset,
          new Stamp(topicId, Arrays.hashCode(key), timestamp));
    }
  }

  /** A record that cannot be used. */
  record Rejected(Rejection rejection) implements Input {
    @Override
    public String segment() {
      throw new IllegalStateException("rejections leave the stream before it is keyed");
    }
  }
}
