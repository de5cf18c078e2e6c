package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * How far a reservation has come, over its flight or else over the period. A sponsorship has only
 * {@code delivered}.
 *
 * @param delivered what it has been credited in this and earlier periods
 * @param due what an even pace calls for by now
 * @param outlook what it is expected to end with, allowing for other orders' claims
 */
public record Progress(
    @Nullable Long goal, long delivered, @Nullable Long due, @Nullable Long outlook) {
  /** Whether it is expected to end below its goal. */
  public boolean atRisk() {
    return goal != null && outlook != null && outlook < goal;
  }
}
