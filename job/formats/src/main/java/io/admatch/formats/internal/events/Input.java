package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import io.admatch.schema.Impression;
import io.admatch.schema.Rejection;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a source makes of a record. */
public sealed interface Input {

  /** The key by which it is routed. */
  String segment();

  /** A valid impression. */
  record Arrival(String id, String segment, long timestamp, double weight) implements Input {
    public Impression toAvro() {
      return new Impression(id, segment, Instant.ofEpochMilli(timestamp), weight);
    }
  }

  /**
   * A valid record of the advertisers topic.
   *
   * @param terms null for a removal
   */
  record RosterUpdate(
      String segment, String advertiser, @Nullable Advertiser terms, int partition, long offset)
      implements Input {}

  /** A record that cannot be used. */
  record Rejected(Rejection rejection) implements Input {
    @Override
    public String segment() {
      throw new IllegalStateException("rejections leave the stream before it is keyed");
    }
  }
}
