package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * A report from the reader's browser or app that an ad was shown or clicked.
 *
 * @param impressionId the id of the impression in which the ad was shown
 * @param timestamp when the ad was shown or clicked, in epoch milliseconds
 * @param advertiser the id of the order whose ad it was, or null if the beacon does not say
 */
public record Beacon(Kind kind, String impressionId, long timestamp, @Nullable String advertiser) {
  /** What happened. A click also confirms that the ad was shown. */
  public enum Kind {
    SHOWN,
    CLICK
  }

  /** What a beacon has done. */
  public enum Outcome {
    /** It has confirmed an assignment. If it is a click, that has been counted too. */
    CONFIRMED,
    /** It is the first click on an ad that was already known to be shown. */
    CLICKED,
    /** An earlier beacon has reported the same. */
    REPEATED,
    /** It names another order than the one that was assigned. */
    OTHER_ADVERTISER,
    /** Its impression was passed or is unknown, or the beacon is outside the wait. */
    UNMATCHED
  }
}
