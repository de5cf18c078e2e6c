package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.MatchedImpression;
import org.jspecify.annotations.Nullable;

/** An impression that the best allocation keeps. */
final class KeptImpression {
  final long serial;
  final MatchedImpression match;

  /** The number of the order that has it, or -1. */
  int order = -1;

  /** Its place in that order's list. */
  int index;

  /** What it gains there. */
  double gain;

  KeptImpression(long serial, MatchedImpression match) {
    this.serial = serial;
    this.match = match;
  }

  /** The order of moves: by what they lose, and then by age. */
  boolean movesBefore(double loss, @Nullable KeptImpression other, double otherLoss) {
    return loss < otherLoss || (loss == otherLoss && other != null && serial < other.serial);
  }
}
