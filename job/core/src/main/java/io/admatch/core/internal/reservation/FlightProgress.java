package io.admatch.core.internal.reservation;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * How far a reservation's flight has come, in matches and in the delivery that the plans have asked
 * for. A reservation with a goal for each period has one of these for each period.
 */
final class FlightProgress {
  private static final long UNKNOWN = -1;
  private static final double GREATEST_FACTOR = 1e6;

  /** The matches that have come during the flight. */
  private double matches;

  /** What the flight had been credited before its matches were counted. */
  private long creditedBefore = UNKNOWN;

  // The flight's matches and deliveries when its pace last began afresh.
  private double matchesAtPaceReset;
  private long creditedAtPaceReset = UNKNOWN;

  /**
   * What the plans have left of the goal by now, as a share of what an even pace would have left.
   * It is below 1 once they have had the order deliver early. A new plan changes only how this
   * figure moves from then on, and so causes no burst.
   */
  private double restAgainstEven = 1;

  // The order's count of all matches, and the time, at the last update.
  private long matchesCounted;
  private long countedAt = Long.MIN_VALUE;

  /** Starts from nothing, for a flight whose order has had so many matches in all. */
  void beginAnother(long allMatches) {
    matches = 0;
    creditedBefore = UNKNOWN;
    matchesCounted = allMatches;
    countedAt = Long.MIN_VALUE;
    paceAfresh();
  }

  /** Forgives any lag, so that what is left of the goal is spread over the rest of the flight. */
  void paceAfresh() {
    creditedAtPaceReset = UNKNOWN;
  }

  /** Takes over the counts of a flight that release 3 began. */
  void resume(double matchesSoFar, long creditedBeforeThem, long now) {
    matches = matchesSoFar;
    creditedBefore = creditedBeforeThem;
    countedAt = now;
  }

  /**
   * Counts the matches since the last update, and returns how many of them came in the flight.
   *
   * @param allMatches the order's matches so far, in and out of flight
   */
  double count(long allMatches, long now, long start, long end) {
    double shareInFlight =
        now <= countedAt
            ? (now >= start && now < end ? 1 : 0)
            : Math.max(0, (double) Math.min(now, end) - Math.max(countedAt, start))
                / ((double) now - countedAt);
    double inFlight = Math.max(0, allMatches - matchesCounted) * shareInFlight;
    matches += inFlight;
    matchesCounted = allMatches;
    countedAt = now;
    return inFlight;
  }

  /**
   * Takes in what the plan has asked for since the last update.
   *
   * @param shareBeyondEven the share of the rest of the goal that it asked for beyond an even pace
   */
  void advance(double shareBeyondEven, long delivered) {
    creditedBefore = creditedBefore == UNKNOWN ? delivered : creditedBefore;
    if (creditedAtPaceReset == UNKNOWN) {
      creditedAtPaceReset = delivered;
      matchesAtPaceReset = matches;
      restAgainstEven = 1;
    } else if (shareBeyondEven != 0) {
      double rest = restAgainstEven * StrictMath.exp(-shareBeyondEven);
      restAgainstEven = Math.max(1 / GREATEST_FACTOR, Math.min(GREATEST_FACTOR, rest));
    }
  }

  /** What the order should have been credited by now, if it is to use so many more matches. */
  double target(long goal, double usableMatches) {
    return Math.max(
        (double) creditedAtPaceReset, goal - restAgainstEven * evenRest(goal, usableMatches));
  }

  private double evenRest(long goal, double usableMatches) {
    return usableMatches > 0
        ? (goal - creditedAtPaceReset) * usableMatches / (matchesOfThisPace() + usableMatches)
        : 0;
  }

  /** Accepts a lead that the order has gained on purpose, so that it does not then pause. */
  void keepLead(long goal, long delivered, double usableMatches) {
    if (goal - delivered < restAgainstEven * evenRest(goal, usableMatches)) {
      restAgainstEven = (goal - delivered) / evenRest(goal, usableMatches);
    }
  }

  double matches() {
    return matches;
  }

  /** The matches since the pace last began afresh. */
  double matchesOfThisPace() {
    return creditedAtPaceReset == UNKNOWN ? 0 : matches - matchesAtPaceReset;
  }

  long creditedBefore() {
    return Math.max(0, creditedBefore);
  }

  long creditedAtPaceReset() {
    return creditedAtPaceReset;
  }

  void write(ByteWriter out) {
    out.real(matches)
        .varLong(creditedBefore)
        .real(matchesAtPaceReset)
        .varLong(creditedAtPaceReset)
        .real(restAgainstEven);
    out.varLong(matchesCounted).varLong(countedAt);
  }

  void read(ByteReader in) {
    matches = in.real();
    creditedBefore = in.varLong();
    matchesAtPaceReset = in.real();
    creditedAtPaceReset = in.varLong();
    restAgainstEven = in.real();
    matchesCounted = in.varLong();
    countedAt = in.varLong();
  }
}
