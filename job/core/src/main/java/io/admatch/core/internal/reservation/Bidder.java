package io.admatch.core.internal.reservation;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * Works out one reservation's bid in one period, and posts it on the {@link Board}: at each win,
 * and whenever about half an impression has fallen due.
 */
final class Bidder {
  // How far it may be from its pace, as shares of the goal. At these edges the bid is e times
  // higher or lower. Further ahead it stops, and much further behind it has no limit.
  private static final double BEHIND = 0.08;
  private static final double AHEAD = 0.05;
  private static final double FAR_BEHIND = 1.5;
  private static final double FEW = 2;

  /** The same for its capacity, which would otherwise be gone by morning. */
  private static final double AHEAD_IN_PERIOD = 0.1;

  /** Where all is free, being ahead saves nothing. */
  private static final double LEEWAY_WITHOUT_PRICES = 0.2;

  private static final int MOST_PATIENCE = 1 << 20;

  final Promise promise;
  private final Board board;
  private final int number;

  // Of the bid that is posted: for how many matches it was meant, what share of them it was meant
  // to win, and how far an error moves its level.
  private int patience;
  private double rate;
  private double step;

  Bidder(Promise promise, Board board) {
    this.promise = promise;
    this.board = board;
    this.number = promise.order.number;
  }

  /** Works the bid out again, after so many wins. */
  void update(SegmentTraffic traffic, int won) {
    Audience audience = promise.audience();
    Week week = audience.week(traffic);
    int matches = patience - board.patience(number);
    if (Double.isFinite(board.bid(number))) {
      audience.level.learn(rate * matches, won, step);
    }
    audience.contest(matches, board.lost(number), week);
    patience = MOST_PATIENCE;
    if (promise.noteStop()) {
      board.post(number, Board.NO_BID, false, patience);
      return;
    }
    patience = (int) Math.max(1, Math.min(patience, promise.matchesUntilSurprise()));
    // Stragglers are all that is left for one that is over.
    Course course = promise.isOver(traffic.now()) ? null : promise.review(traffic, week);
    if (course != null) {
      audience.rate = course.whole().rate();
    }
    if (!promise.hasRoom()) {
      board.post(number, Board.NO_BID, false, patience);
    } else if (course == null || promise.isAsap()) {
      board.post(number, Board.UNLIMITED, true, patience);
    } else {
      pace(course, audience.level, traffic);
    }
  }

  private void pace(Course course, BidLevel level, SegmentTraffic traffic) {
    Stretch whole = course.whole();
    Stretch floor = course.floor();
    double leeway = traffic.meanPrice() > 0 ? 1 : LEEWAY_WITHOUT_PRICES;
    double offPace =
        floor.left() > 0
            ? Math.max(offPace(whole, leeway), offPace(floor, leeway))
            : offPace(whole, leeway);
    rate = Math.max(Math.min(1, course.haste() * whole.rate()), floor.rate());
    step = level.step(floor.rate() > whole.rate() ? floor : whole, offPace);
    boolean unlimited = whole.needsAll() || floor.needsAll() || offPace >= FAR_BEHIND;
    // While the forecast is young or the end is near, it changes quickly. Losing ends no need for
    // all.
    double holdsFor =
        unlimited
            ? whole.matched() / 2
            : Math.min(0.5 / rate, Math.min(whole.matched() / 2, whole.usable() / 8));
    patience = (int) Math.min(patience, 1 + holdsFor);
    boolean earlyInPeriod =
        floor.lag() <= 0
            && -course.ceiling().lag() > leeway * AHEAD_IN_PERIOD * course.ceiling().goal() + 1;
    double bid =
        unlimited
            ? Board.UNLIMITED
            : offPace <= -1 || earlyInPeriod
                ? Board.NO_BID
                : bid(level.get(traffic), offPace, traffic);
    board.post(number, bid, unlimited || offPace > 0, patience);
  }

  /** Less the worth of its clicks, which a low level must be able to offset however high it is. */
  private double bid(double level, double offPace, SegmentTraffic traffic) {
    double amount = level * StrictMath.exp(offPace * offPace * offPace);
    double clicks = promise.order.valuePerClick * traffic.meanWeight();
    return amount - Math.min(Double.MAX_VALUE, clicks * (clicks / amount));
  }

  /** 1 at the edge behind its pace, and −1 at that ahead. */
  private static double offPace(Stretch stretch, double leeway) {
    double lag = stretch.lag();
    return lag / ((lag > 0 ? BEHIND : leeway * AHEAD) * Math.max(0, stretch.goal()) + FEW);
  }

  void write(ByteWriter out) {
    promise.write(out);
    board.write(number, out.varLong(patience).real(rate).real(step));
  }

  void read(ByteReader in) {
    promise.read(in);
    patience = in.varInt();
    rate = in.real();
    step = in.real();
    board.read(number, in);
  }
}
