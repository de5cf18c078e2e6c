package io.admatch.core.internal.reservation;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * How a reservation stood at its last review. A period's records are made from this, so they do not
 * depend on what later periods have learned by the time that it closes.
 *
 * @param creditedBefore what it had before its matches were counted
 * @param obtainable the share of its matches that it can have; infinite while that is unknown
 * @param room how much more its capacities allow
 */
record Prospect(
    long time,
    double matched,
    double toCome,
    long creditedBefore,
    long delivered,
    double obtainable,
    double room) {
  static final Prospect UNKNOWN =
      new Prospect(Long.MIN_VALUE, 0, 1, 0, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** An order is not at risk while luck of so many standard deviations would still save it. */
  private static final double LUCK = 2;

  long due(long goal, long now, long end) {
    double toGo = matched + toCome > 0 ? toComeAt(now, end) / (matched + toCome) : 1;
    return goal - Math.round(Math.max(0, goal - creditedBefore) * toGo);
  }

  long outlook(long goal, long now, long end) {
    if (obtainable == Double.POSITIVE_INFINITY) {
      return goal;
    }
    double more = obtainable * toComeAt(now, end);
    boolean withinLuck = delivered + Math.min(room, more + LUCK * Math.sqrt(more)) >= goal;
    return withinLuck ? goal : delivered + (long) Math.min(room, more);
  }

  private double toComeAt(long now, long end) {
    return time == Long.MIN_VALUE || now <= time
        ? toCome
        : toCome * ((double) end - now) / ((double) end - time);
  }

  void write(ByteWriter out) {
    out.varLong(time)
        .real(matched)
        .real(toCome)
        .varLong(creditedBefore)
        .varLong(delivered)
        .real(obtainable)
        .real(room);
  }

  static Prospect read(ByteReader in) {
    return new Prospect(
        in.varLong(), in.real(), in.real(), in.varLong(), in.varLong(), in.real(), in.real());
  }
}
