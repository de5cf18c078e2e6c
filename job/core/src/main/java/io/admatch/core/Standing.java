package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * An order's delivery so far, with the figures that explain it.
 *
 * @param delivery the order's totals in this period
 * @param matched how many impressions in the order's flight fitted its targeting and candidates;
 *     null unless the order has required tags, a flight capacity or a reservation
 * @param slotPrice the worth, beyond the exchange's price, that the policy now asks of an
 *     impression before it uses one of the order's slots. It is null for a reservation. It is also
 *     null while all orders and impressions are plain, unless the policy is {@link Policy#PLANNED}.
 * @param progress how far the order has come towards its goal; null unless it is a reservation
 * @param confirmed what beacons have confirmed; null unless assignments wait for beacons
 */
public record Standing(
    Delivery delivery,
    @Nullable Long matched,
    @Nullable Double slotPrice,
    @Nullable Progress progress,
    @Nullable BeaconTotals confirmed) {
  /** Creates the standing of an order whose assignments wait for no beacons. */
  public Standing(
      Delivery delivery,
      @Nullable Long matched,
      @Nullable Double slotPrice,
      @Nullable Progress progress) {
    this(delivery, matched, slotPrice, progress, null);
  }

  /** Creates the standing of an order that is not a reservation. */
  public Standing(Delivery delivery, @Nullable Long matched, @Nullable Double slotPrice) {
    this(delivery, matched, slotPrice, null);
  }

  /**
   * Leaves out the progress and what was confirmed if they are null. Users' tests record this text,
   * so it must stay as in earlier releases.
   */
  @Override
  public final String toString() {
    return "Standing[delivery=%s, matched=%s, slotPrice=%s%s%s]"
        .formatted(
            delivery,
            matched,
            slotPrice,
            progress == null ? "" : ", progress=" + progress,
            confirmed == null ? "" : ", confirmed=" + confirmed);
  }
}
