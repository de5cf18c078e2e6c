package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.DoubleBillingGuard;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.StartPosition;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The topics that the source reads, and how.
 *
 * @param roster null if the roster is a file
 * @param start applies to the impressions; the roster is always read from its beginning
 */
public record InputTopics(
    KafkaAccess kafka,
    String impressions,
    RecordDecoder.Factory impressionFormat,
    @Nullable RosterTopic roster,
    String group,
    StartPosition start,
    DoubleBillingGuard repeats)
    implements Serializable {

  boolean isRoster(String topic) {
    return roster != null && roster.topic().equals(topic);
  }

  List<String> names() {
    return roster == null ? List.of(impressions) : List.of(impressions, roster.topic());
  }

  RecordDecoder decoderFor(String topic) {
    return (isRoster(topic) ? requireNonNull(roster) : impressionFormat).create();
  }
}
