package io.admatch.core.internal.reservation.plan;

/**
 * One order's claim on the {@link Supply}, in each span of its flight. The sample only says what
 * <em>share</em> of its matches a strength wins. The number of matches comes from the order's own
 * forecast, which is far more exact.
 *
 * <p>An order that matches no row of the sample is taken to have no rivals.
 */
final class Claim {
  /** An order moves delivery out of a span only when less than this share of the span is unsold. */
  private static final double SOLD_OUT = 0.002;

  /**
   * An order plans on at most this share of the matches that earlier tiers have left, unless it
   * needs more throughout its flight.
   */
  private static final double GREATEST_SHARE_OF_WHAT_IS_LEFT = 0.75;

  /** The first rounds take large steps, which must not be carried into the next ones. */
  private static final int ROUNDS_WITHOUT_MOMENTUM = 2;

  private static final double MOST_MOMENTUM = 4;
  private static final double STRONGEST = 1e250;

  /** The work that a span costs besides its rows. */
  private static final int WORK_OF_A_SPAN = 40;

  private static final int WORK_OF_ADJUSTING_A_SPAN = 60;

  final OrderDemand demand;
  final int[] rows;
  final int firstSpan;
  private final Supply supply;
  private final double rowsWeight;

  /** What the order has yet to get. It is infinite for a sponsorship. */
  final double needed;

  // These arrays are indexed by span, from the flight's first span on.
  final double[] matches;

  /** The share of the span's time in which the order is in flight. */
  private final double[] presence;

  /** The greatest share of its matches that the order's limit for each period allows. */
  private final double[] allowed;

  /** The share of its matches that the orders served before it have left. */
  private final double[] offered;

  /** The share of its matches that a strength of 1 wins. */
  private final double[] perStrength;

  private final double[] strength;

  /** The factor by which the strength last changed. */
  private final double[] lastStep;

  /** The share of its matches that the order's strength is meant to win. */
  private double[] aimedAt;

  private double errorBeforeAdjusting;

  /** The share of its matches that the order gets. */
  final double[] planned;

  /** The share of its matches that it could get: what it gets, and what is left after that. */
  final double[] obtainable;

  Claim(OrderDemand demand, int[] rows, Horizon horizon, Supply supply) {
    this.demand = demand;
    this.rows = rows;
    this.supply = supply;
    this.rowsWeight = supply.weightOf(rows);
    Booking booking = demand.booking();
    firstSpan = horizon.spanAt(booking.start());
    int spans = horizon.spanAt(booking.end() - 1) - firstSpan + 1;
    matches = new double[spans];
    presence = new double[spans];
    allowed = new double[spans];
    offered = new double[spans];
    perStrength = new double[spans];
    strength = new double[spans];
    lastStep = new double[spans];
    aimedAt = new double[spans];
    planned = new double[spans];
    obtainable = new double[spans];
    double limits = 0;
    for (int i = 0; i < spans; i++) {
      long start = horizon.startOf(firstSpan + i);
      long end = horizon.endOf(firstSpan + i);
      long from = Math.max(start, booking.start());
      long until = Math.min(end, booking.end());
      double limit = horizon.limitPerMilli(booking) * Math.max(1, (double) until - from);
      matches[i] = demand.matches().between(from, until);
      presence[i] = Math.max(0, (double) until - from) / (end - start);
      allowed[i] =
          booking.hasPeriodLimit() && matches[i] > 0
              ? horizon.withinLimit(demand, from, until) / matches[i]
              : Double.POSITIVE_INFINITY;
      limits += limit;
    }
    needed =
        booking.flightGoal() == 0 ? limits : Math.max(0, booking.flightGoal() - demand.delivered());
  }

  /** The work of one pass over the order's rows in all its spans. */
  private long work() {
    return (long) matches.length * (rows.length + WORK_OF_A_SPAN);
  }

  private double shareLeft(int i) {
    return rowsWeight > 0 ? supply.left(firstSpan + i, rows) / rowsWeight : 1;
  }

  /** The impressions that a share of the matches in each span comes to. */
  double impressions(double[] shares) {
    double sum = 0;
    for (int i = 0; i < matches.length; i++) {
      sum += matches[i] * shares[i];
    }
    return sum;
  }

  /** The impressions that the order could get, within its limit for each period. */
  double reachable() {
    double sum = 0;
    for (int i = 0; i < matches.length; i++) {
      sum += matches[i] * Math.min(obtainable[i], allowed[i]);
    }
    return sum;
  }

  // The methods below are the steps of the planner, and return their work.

  /** For an asap order: takes all that is left of its matches, span by span, up to its goal. */
  long takeEarliest() {
    double stillNeeded = needed;
    for (int i = 0; i < matches.length; i++) {
      obtainable[i] = shareLeft(i);
      planned[i] =
          stillNeeded > 0
              ? Math.min(obtainable[i], Math.min(allowed[i], stillNeeded / matches[i]))
              : 0;
      stillNeeded -= planned[i] * matches[i];
      if (planned[i] > 0) {
        supply.take(firstSpan + i, rows, presence[i] * planned[i] / obtainable[i]);
      }
    }
    return 2 * work();
  }

  /** Notes what is left of the order's matches, before the rounds in which it competes for them. */
  long noteWhatIsLeft() {
    for (int i = 0; i < matches.length; i++) {
      offered[i] = shareLeft(i);
      lastStep[i] = 1;
      if (strength[i] == 0) {
        perStrength[i] = offered[i];
      }
    }
    return work();
  }

  private long claim() {
    for (int i = 0; i < matches.length; i++) {
      supply.claim(firstSpan + i, rows, presence[i] * strength[i]);
    }
    return work();
  }

  long claimAsLaterTier() {
    for (int i = 0; i < matches.length; i++) {
      supply.claimLater(firstSpan + i, rows, presence[i] * strength[i]);
    }
    return work();
  }

  /** Finds what the order has won, once all claims are shared out. */
  long measure() {
    for (int i = 0; i < matches.length; i++) {
      perStrength[i] =
          rowsWeight > 0
              ? supply.perStrength(firstSpan + i, rows) / rowsWeight
              : 1 / (1 + presence[i] * strength[i]);
      planned[i] = Math.min(offered[i], strength[i] * perStrength[i]);
    }
    return work();
  }

  /** Finds what more the order could get, once the claims have been granted. */
  long findObtainable() {
    for (int i = 0; i < matches.length; i++) {
      obtainable[i] = Math.min(offered[i], planned[i] + shareLeft(i));
    }
    return work();
  }

  /**
   * Sets the strengths with which the order would win what it wants if no rival changed its own, as
   * in iterative proportional fitting. When all competitors raise their strengths, the rises mostly
   * cancel. To speed that up, each strength also repeats most of its last step.
   */
  long adjust(int round) {
    double won = impressions(planned);
    double goal = needed + demand.delivered();
    // An order that would end with 800 of its goal of 1,000 asks for 1,000 / 800 times what it has
    // won. The shares of competitors stop changing only when they all ask for the same factor, so
    // they then fall short by equal shares of their goals.
    double wanted =
        round < ROUNDS_WITHOUT_MOMENTUM || won >= needed || won == 0
            ? needed
            : won * goal / (won + demand.delivered());
    aimedAt = spread(wanted, preferences(), allowed);
    errorBeforeAdjusting = distanceFromAim();
    for (int i = 0; i < matches.length; i++) {
      setStrength(i, aimedAt[i], round >= ROUNDS_WITHOUT_MOMENTUM);
    }
    return claim() + (long) WORK_OF_ADJUSTING_A_SPAN * matches.length;
  }

  /** How far the order was from its aim before or after the last round, as a share of its goal. */
  double error() {
    return Math.max(errorBeforeAdjusting, distanceFromAim());
  }

  private double distanceFromAim() {
    double error = 0;
    for (int i = 0; i < matches.length; i++) {
      error += matches[i] * Math.abs(aimedAt[i] - planned[i]);
    }
    return error > 0 ? error / (needed + demand.delivered()) : 0;
  }

  private void setStrength(int i, double wantedShare, boolean hasMomentum) {
    double enough = perStrength[i] > 0 ? wantedShare / perStrength[i] : 0;
    double step = strength[i] > 0 && enough > 0 && hasMomentum ? enough / strength[i] : 1;
    double carried =
        step != 1 && (step > 1) == (lastStep[i] > 1) ? toThreeQuarters(lastStep[i]) : 1;
    lastStep[i] = Math.max(1 / MOST_MOMENTUM, Math.min(MOST_MOMENTUM, step * carried));
    strength[i] = Math.min(STRONGEST, enough * carried);
    if (presence[i] < 1 && enough > 0) {
      // No strength can win the impressions that come outside the flight.
      strength[i] = Math.min(strength[i], offered[i] / perStrength[i]);
    }
  }

  /** Square roots are exact on every JVM, and much faster than {@link StrictMath#pow}. */
  private static double toThreeQuarters(double base) {
    double root = Math.sqrt(base);
    return root * Math.sqrt(root);
  }

  /**
   * How the order would like to weigh its spans. They are all alike, except for those that earlier
   * orders have mostly taken, and those that are nearly sold out.
   */
  private double[] preferences() {
    double[] weights = new double[matches.length];
    double[] affordable = new double[matches.length];
    double most = Math.max(GREATEST_SHARE_OF_WHAT_IS_LEFT, needed / impressions(offered));
    double mostUnsold = 0;
    for (int i = 0; i < matches.length; i++) {
      if (offered[i] > 0 && matches[i] > 0) {
        weights[i] = 1;
        affordable[i] = Math.min(allowed[i], most * offered[i]);
        mostUnsold = Math.max(mostUnsold, perStrength[i] / offered[i]);
      }
    }
    double[] preferences = spread(needed, weights, affordable);
    double soldOut = Math.min(SOLD_OUT, mostUnsold / 2);
    for (int i = 0; i < matches.length; i++) {
      if (preferences[i] > 0 && soldOut > 0) {
        preferences[i] *= Math.min(1, perStrength[i] / offered[i] / soldOut);
      }
    }
    return preferences;
  }

  /**
   * Finds the shares of the matches that come to a total. They are in proportion to the weights,
   * except that none is above its limit.
   */
  private double[] spread(double total, double[] weights, double[] limits) {
    double[] shares = new double[matches.length];
    double factor = 0;
    // Each pass but the last brings at least one more span to its limit.
    for (boolean isDone = false; !isDone; ) {
      double rest = total;
      double weighted = 0;
      for (int i = 0; i < matches.length; i++) {
        if (factor * weights[i] >= limits[i]) {
          rest -= matches[i] * limits[i];
        } else {
          weighted += matches[i] * weights[i];
        }
      }
      double next = weighted > 0 ? Math.min(STRONGEST, rest / weighted) : 0;
      isDone = !(next > factor);
      factor = isDone ? factor : next;
    }
    for (int i = 0; i < matches.length; i++) {
      shares[i] = Math.min(limits[i], factor * weights[i]);
    }
    return shares;
  }

  /** The share of the order's matches in a span of the horizon that it takes from its rivals. */
  double takenIn(int span) {
    int i = span - firstSpan;
    return i >= 0 && i < matches.length ? presence[i] * planned[i] : 0;
  }
}
