package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.MatchedImpression;
import org.jspecify.annotations.Nullable;

/** An impression that the {@link ExactAllocation} gives to an order, and therefore keeps. */
final class KeptImpression {
  final long serial;
  final MatchedImpression impression;

  /** The number of the order that has the impression, or -1. */
  int order = -1;

  /** The impression's index in that order's {@link Allotment}. */
  int index;

  /** The impression's worth to that order, less its price. */
  double gain;

  KeptImpression(long serial, MatchedImpression impression) {
    this.serial = serial;
    this.impression = impression;
  }

  /** Whether this impression's move goes before another's: the smaller loss, and then the older. */
  boolean movesBefore(double loss, @Nullable KeptImpression other, double otherLoss) {
    return loss < otherLoss || (loss == otherLoss && other != null && serial < other.serial);
  }
}
