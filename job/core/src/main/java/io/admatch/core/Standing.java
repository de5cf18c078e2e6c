package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * An advertiser's delivery so far, with what explains it.
 *
 * @param matched the impressions in its flight that it was eligible for; null unless it has
 *     required tags, a flight capacity or a reservation
 * @param slotPrice the worth that the policy now asks of an impression for it, beyond the
 *     exchange's price; null in a market without prices, targeting or a plan, and for a reservation
 * @param progress null unless it is a reservation
 */
public record Standing(
    Delivery delivery,
    @Nullable Long matched,
    @Nullable Double slotPrice,
    @Nullable Progress progress) {
  /** Of an advertiser that is no reservation. */
  public Standing(Delivery delivery, @Nullable Long matched, @Nullable Double slotPrice) {
    this(delivery, matched, slotPrice, null);
  }

  /** Without a progress it reads as in release 2, since users' tests record it. */
  @Override
  public final String toString() {
    return "Standing[delivery=%s, matched=%s, slotPrice=%s%s]"
        .formatted(delivery, matched, slotPrice, progress == null ? "" : ", progress=" + progress);
  }
}
