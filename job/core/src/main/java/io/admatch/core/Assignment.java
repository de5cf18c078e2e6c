package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * The decision to give an impression to an order.
 *
 * @param advertiser the id of the order that now holds the impression
 * @param value the impression's worth to that order: value per click × weight + CPM / 1000
 * @param disposed the holding that the order gave up for this impression, or null if it had room
 */
public record Assignment(String advertiser, double value, @Nullable Disposal disposed) {

  /** An impression that an order no longer pays for, because a better one has replaced it. */
  public record Disposal(String impressionId, double weight, double value) {}

  /** How much this assignment adds to the order's bill: its worth less that of any disposal. */
  public double gain() {
    return disposed == null ? value : value - disposed.value();
  }
}
