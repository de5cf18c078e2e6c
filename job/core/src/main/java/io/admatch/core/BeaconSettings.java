package io.admatch.core;

import java.io.Serializable;
import java.time.Duration;

/**
 * The settings under which an assignment is billed only once a {@link Beacon} has confirmed it.
 *
 * @param within the wait: how long after its impression a beacon may be stamped; at most 24 hours
 * @param countsClicks whether the value per click is billed by click beacons, and not by the
 *     predicted weight
 */
public record BeaconSettings(Duration within, boolean countsClicks) implements Serializable {
  private static final Duration LONGEST = Duration.ofHours(24);

  public BeaconSettings {
    if (within.compareTo(LONGEST) > 0 || within.compareTo(Duration.ofMillis(1)) < 0) {
      throw new IllegalArgumentException(
          "the wait for a beacon must be above 0 and at most 24 hours");
    }
  }
}
