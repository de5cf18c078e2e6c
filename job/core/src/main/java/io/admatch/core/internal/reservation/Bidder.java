package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.Lot;

/**
 * One reservation's bid in one period. Most matches only read it. It is worked out again at each
 * win, and whenever about half an impression has fallen due.
 */
final class Bidder {
  static final double UNLIMITED = Double.POSITIVE_INFINITY;
  private static final double NONE = Double.NEGATIVE_INFINITY;

  // How far it may be from its pace, as shares of the goal. At these edges the bid is e times
  // higher
  // or lower. Further ahead it stops, and much further behind it has no limit.
  private static final double BEHIND = 0.08;
  private static final double AHEAD = 0.05;
  private static final double FAR_BEHIND = 1.5;
  private static final double FEW = 2;

  /** The same for its capacity, which would otherwise be gone by morning. */
  private static final double AHEAD_IN_PERIOD = 0.1;

  /** Where all is free, being ahead saves nothing. */
  private static final double LEEWAY_WITHOUT_PRICES = 0.2;

  final Promise promise;
  final int rank;

  private final boolean asap;
  private final double contractCpm;
  private final double valuePerClick;

  private double bid = NONE;
  private boolean behind;
  private boolean hasRoom;

  // Its matches since the bid was worked out, and those that went to orders that come before it.
  private int matches;
  private int lost;

  /** For how many matches the bid holds. */
  private int patience;

  // What the bid was meant to win of them, and how far an error moves its level.
  private double rate;
  private double step;

  Bidder(Promise promise) {
    this.promise = promise;
    rank = requireNonNull(promise.account.reserved).rank();
    asap = promise.isAsap();
    contractCpm = promise.account.contractCpm;
    valuePerClick = promise.account.valuePerClick;
  }

  /** The order of equal bids. */
  boolean precedes(Bidder other) {
    if (rank != other.rank) {
      return rank < other.rank;
    }
    if (asap != other.asap) {
      return other.asap;
    }
    return contractCpm != other.contractCpm
        ? contractCpm > other.contractCpm
        : promise.account.id.compareTo(other.promise.account.id) < 0;
  }

  boolean isBehind() {
    return behind;
  }

  void match(SegmentTraffic traffic) {
    if (hasRoom && ++matches >= patience) {
      update(traffic, 0);
    }
  }

  /** One that pays by the click bids more where more clicks are expected. */
  double bidFor(Lot lot) {
    return valuePerClick == 0 ? bid : bid + valuePerClick * lot.weightFor(promise.account);
  }

  void lostTo(Bidder winner) {
    lost += hasRoom && winner.precedes(this) ? 1 : 0;
  }

  /** Works the bid out again, after so many wins. */
  void update(SegmentTraffic traffic, int won) {
    Audience audience = promise.audience();
    Week week = audience.week(traffic);
    if (Double.isFinite(bid)) {
      audience.level.learn(rate * matches, won, step);
    }
    audience.contest(matches, lost, week);
    matches = 0;
    lost = 0;
    hasRoom = promise.hasRoom();
    behind = true;
    bid = UNLIMITED;
    patience = Integer.MAX_VALUE;
    // Stragglers are all that is left for one that is over.
    if (!promise.isOver(traffic.now())) {
      Course course = promise.review(traffic, week);
      rate =
          asap
              ? 1
              : Math.max(
                  Math.min(1, course.haste() * course.whole().rate()), course.floor().rate());
      audience.rate = course.whole().rate();
      if (!asap) {
        pace(course, audience.level, traffic);
      }
    }
    bid = hasRoom ? bid : NONE;
  }

  private void pace(Course course, BidLevel level, SegmentTraffic traffic) {
    Stretch whole = course.whole();

    double leeway = traffic.meanPrice() > 0 ? 1 : LEEWAY_WITHOUT_PRICES;
    double offPace = offPace(whole, leeway);
    if (course.floor().left() > 0) {
      offPace = Math.max(offPace, offPace(course.floor(), leeway));
    }
    behind = offPace > 0;
    step = level.step(course.floor().rate() > whole.rate() ? course.floor() : whole, offPace);
    // While the forecast is young or the end is near, it changes quickly.
    patience = (int) Math.min(0.5 / rate, 1 + Math.min(whole.matched() / 4, whole.usable() / 16));
    if (whole.needsAll() || course.floor().needsAll() || offPace >= FAR_BEHIND) {
      behind = true;
    } else if (offPace <= -1
        || (course.floor().lag() <= 0
            && -course.ceiling().lag() > leeway * AHEAD_IN_PERIOD * course.ceiling().goal() + 1)) {
      bid = NONE;
    } else {
      double amount = level.get(traffic) * StrictMath.exp(offPace * offPace * offPace);
      // A low level must be able to offset any worth of its clicks.
      double clicks = valuePerClick * traffic.meanWeight();
      bid = amount - Math.min(Double.MAX_VALUE, clicks * (clicks / amount));
    }
  }

  /** 1 at the edge behind its pace, and −1 at that ahead. */
  private static double offPace(Stretch stretch, double leeway) {
    double lag = stretch.lag();
    return lag / ((lag > 0 ? BEHIND : leeway * AHEAD) * Math.max(0, stretch.goal()) + FEW);
  }

  void write(ByteWriter out) {
    promise.write(out);
    out.real(bid)
        .flag(behind)
        .flag(hasRoom)
        .varLong(matches)
        .varLong(lost)
        .varLong(patience)
        .real(rate)
        .real(step);
  }

  void read(ByteReader in) {
    promise.read(in);
    bid = in.real();
    behind = in.flag();
    hasRoom = in.flag();
    matches = in.varInt();
    lost = in.varInt();
    patience = in.varInt();
    rate = in.real();
    step = in.real();
  }
}
