package io.admatch.core.internal.reservation;

import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * How a reservation stood when its pace was last reviewed. A period's records are made from this
 * estimate, so they do not depend on what later periods have learned by the time that it closes.
 *
 * @param matched the matches that had come towards the goal
 * @param toCome the matches that were still expected
 * @param creditedBefore what the order had been credited before its matches were counted
 * @param obtainable how many more impressions it could expect to get
 * @param upside the factor by which that figure may well be too low
 * @param room how many more impressions its limit for each period allowed
 */
record ProgressEstimate(
    long time,
    double matched,
    double toCome,
    long creditedBefore,
    long delivered,
    double obtainable,
    double upside,
    double room) {
  static final ProgressEstimate UNKNOWN =
      new ProgressEstimate(Long.MIN_VALUE, 0, 1, 0, 0, Double.MAX_VALUE, 1, Double.MAX_VALUE);

  /** What an even pace calls for by a time since the review. */
  long due(long goal, long now, long end) {
    double shareToGo =
        matched + toCome > 0 ? shareLeftAt(now, end) * toCome / (matched + toCome) : 1;
    return goal - Math.round(Math.max(0, goal - creditedBefore) * shareToGo);
  }

  long outlook(long goal, long now, long end) {
    double more = obtainable * shareLeftAt(now, end);
    return delivered + room < goal
        ? delivered + (long) Math.min(room, more)
        : OrderPlan.outlook(goal, delivered, more, upside);
  }

  private double shareLeftAt(long now, long end) {
    return time == Long.MIN_VALUE || now <= time ? 1 : ((double) end - now) / ((double) end - time);
  }

  void write(ByteWriter out) {
    out.varLong(time).real(matched).real(toCome).varLong(creditedBefore).varLong(delivered);
    out.real(obtainable).real(upside).real(room);
  }

  static ProgressEstimate read(ByteReader in) {
    return new ProgressEstimate(
        in.varLong(),
        in.real(),
        in.real(),
        in.varLong(),
        in.varLong(),
        in.real(),
        in.real(),
        in.real());
  }

  /**
   * Reads release 3's form, which has the share of the matches that is obtainable, and no upside.
   */
  static ProgressEstimate readRelease3(ByteReader in) {
    long time = in.varLong();
    double matched = in.real();
    double toCome = in.real();
    long creditedBefore = in.varLong();
    long delivered = in.varLong();
    double share = in.real();
    double obtainable = share > 1 ? Double.MAX_VALUE : share * toCome;
    return new ProgressEstimate(
        time, matched, toCome, creditedBefore, delivered, obtainable, 1, in.real());
  }
}
