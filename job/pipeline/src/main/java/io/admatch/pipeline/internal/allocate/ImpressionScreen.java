package io.admatch.pipeline.internal.allocate;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.Rejection;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Rejects the impressions that are valid in themselves but not in their segment: duplicates, and
 * impressions with too many tags where some order has targeting.
 */
final class ImpressionScreen {
  private final Deduplicator deduplicator;
  private final Function<String, List<Advertiser>> roster;
  private final JsonEvents json = new JsonEvents();

  ImpressionScreen(Deduplicator deduplicator, Function<String, List<Advertiser>> roster) {
    this.deduplicator = deduplicator;
    this.roster = roster;
  }

  /**
   * Returns the impression's rejection, or null if it is to be decided.
   *
   * @param late whether it would pass as late, and so is not worth remembering
   * @param timers see {@link Deduplicator#remember}
   */
  @Nullable Rejection check(
      Input.Impression impression, boolean late, Deduplicator.Store ids, LongConsumer timers)
      throws Exception {
    if (impression.hasTooManyTags()
        && roster.apply(impression.segment()).stream()
            .anyMatch(advertiser -> !advertiser.requiredTags().isEmpty())) {
      return reject(impression, RejectionReason.TOO_LARGE, "it has over 1,000 tags");
    }
    if (deduplicator.isOn()) {
      if (deduplicator.isRepeat(impression.offer(), ids)) {
        return reject(
            impression,
            RejectionReason.DUPLICATE,
            "the segment has already had id " + Texts.quote(impression.id()));
      }
      if (!late) {
        deduplicator.remember(impression.offer(), ids, timers);
      }
    }
    return null;
  }

  private Rejection reject(Input.Impression impression, RejectionReason fault, String detail) {
    byte[] original = json.encode(impression.toAvro());
    Rejection rejection =
        new BadRecordException(fault, detail).toRejection(original, original.length);
    return impression.location() == null ? rejection : impression.location().addTo(rejection);
  }
}
