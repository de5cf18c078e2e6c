package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * How far a reservation has come towards its goal. The figures cover its flight if it has a flight
 * capacity, and otherwise the period. For a sponsorship, {@code delivered} covers its whole run,
 * and the others are null.
 *
 * @param goal how many impressions the reservation is to get
 * @param delivered how many impressions it has been credited, in this and earlier periods
 * @param due how many impressions an even pace calls for by now
 * @param outlook how many impressions it is expected to end with, allowing for other orders' claims
 */
public record Progress(
    @Nullable Long goal, long delivered, @Nullable Long due, @Nullable Long outlook) {
  /** Whether the reservation is expected to end below its goal. */
  public boolean atRisk() {
    return goal != null && outlook != null && outlook < goal;
  }
}
