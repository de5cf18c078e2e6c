package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * An impression given to an advertiser.
 *
 * @param advertiser who now holds it
 * @param value its worth: value per click × weight, plus a thousandth of any contract CPM
 * @param disposed what the advertiser gave up for it, or null if it had room
 */
public record Assignment(String advertiser, double value, @Nullable Disposal disposed) {

  /** A holding that was given up and is no longer paid for. */
  public record Disposal(String impressionId, double weight, double value) {}

  /** How much the instance's value rose. */
  public double gain() {
    return disposed == null ? value : value - disposed.value();
  }
}
