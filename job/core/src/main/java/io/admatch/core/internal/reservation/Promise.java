package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import io.admatch.core.Reservation;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/** What one reservation owes in one period: its goal, its capacity, and how it stands. */
final class Promise {
  /** The goal of a sponsorship. */
  private static final long NO_GOAL = Long.MAX_VALUE;

  // A capacity is above the period's part of the goal, so that a cheap day can make up for a dear.
  private static final double SLACK = 0.25;
  private static final double SLACK_PER_ROOT = 0.5;

  /** A forecast is not doubted for so few matches more. */
  private static final int FEW_MATCHES = 8;

  private static final int MOST_PERIODS_AHEAD = 400;

  final Order order;
  private final Ledger ledger;
  private final Pacing pacing;
  private @Nullable Audience audience;

  // Of the flight, or else of the period.
  private long goal = NO_GOAL;
  private long start;
  private long end = Long.MAX_VALUE;

  /** The most that one period may have. */
  private int limit;

  /** Whether it joined a period in progress, and has yet to get its share of the goal. */
  private boolean joining;

  /** What the periods after this one can take, by that limit. */
  private double laterRoom;

  /** So many matches in the period show that its capacity was set by too low a forecast. */
  private long surprisingMatches = Long.MAX_VALUE;

  /** Whether it was paused or removed when an impression last had it looked at. */
  private boolean stopped;

  private Prospect prospect = Prospect.UNKNOWN;

  Promise(Order order, Ledger ledger, Pacing pacing) {
    this.order = order;
    this.ledger = ledger;
    this.pacing = pacing;
  }

  void enter(Advertiser terms, boolean inProgress) {
    limit = terms.capacity();
    joining = inProgress && limit < Advertiser.MAX_CAPACITY;
    if (order.goal() == null) {
      goal = limit < Advertiser.MAX_CAPACITY ? limit : NO_GOAL;
    }
    agree(terms);
  }

  /** The same in a period that the traffic has not reached. Returns whether it is news. */
  boolean enterAgain(Advertiser terms) {
    boolean changed = terms.reservation() != null && terms.capacity() != limit;
    if (changed) {
      enter(terms, joining);
    }
    return changed;
  }

  /** Takes up new dates, a new flight capacity or a resume. Returns whether there is any. */
  boolean agree(Advertiser terms) {
    boolean changed =
        order.goal() == null
            ? set(goal, order.from(), order.until())
            : terms.flightCapacity() > 0 && set(terms.flightCapacity(), terms.start(), terms.end());
    return changed || stopped != isOffTheRoster();
  }

  /** Paused, removed, or replaced by terms that begin after its flight. */
  private boolean isOffTheRoster() {
    return order.from() == order.until() || (order.goal() != null && order.from() >= end);
  }

  /** Returns whether it has stopped. Its audience may then be counting for another flight. */
  boolean noteStop() {
    stopped = isOffTheRoster();
    return stopped;
  }

  /** How many more matches its capacity was meant for; 0 once that has to be set again. */
  long matchesUntilSurprise() {
    return Math.max(0, surprisingMatches - ledger.matched(order));
  }

  private boolean set(long newGoal, long newStart, long newEnd) {
    boolean changed = newGoal != goal || newStart != start || newEnd != end;
    goal = newGoal;
    start = newStart;
    end = newEnd;
    return changed;
  }

  Audience audience() {
    if (audience == null || audience.forgotten) {
      audience = pacing.audienceOf(order);
    }
    audience.usedUntil = Math.max(audience.usedUntil, ledger.end);
    return audience;
  }

  private long delivered() {
    return order.goal() == null ? order.credited() : order.goal().count().credited();
  }

  boolean hasRoom() {
    return order.credited() < order.capacity() && delivered() < goal;
  }

  boolean isOver(long now) {
    return now >= end;
  }

  /** The period's part of what is left of the goal. */
  int capacity(SegmentTraffic traffic) {
    boolean surprised = matchesUntilSurprise() == 0;
    surprisingMatches = Long.MAX_VALUE;
    if (joining && order.goal() == null) {
      joining = false;
      double rest = ((double) ledger.end - traffic.now()) / ((double) ledger.end - ledger.start);
      goal = rest > 0 && rest < 1 ? (long) Math.ceil(rest * goal) : goal;
    }
    if (order.goal() == null) {
      return (int) Math.max(order.credited(), Math.min(goal, limit));
    }
    Week week = audience().week(traffic);
    laterRoom = laterRoom(week);
    // A file that is out of order may have gone past the period before it opens.
    long now = Math.max(start, traffic.now() < ledger.end ? traffic.now() : ledger.start);
    double left = (double) Math.max(0, goal - delivered());
    double here = week.between(Math.max(now, ledger.start), Math.min(end, ledger.end));
    // A day that has brought more than it should may bring as much again.
    double matched = (double) ledger.matched(order);
    double unforeseen = surprised ? Math.max(0, matched - here) : 0;
    here += unforeseen;
    double usable =
        Stretch.usable(audience().flightMatches(), week.between(now, end) + unforeseen, week);
    double part = here >= usable || isAsap() ? left : audience().haste * left * here / usable;
    double room = Math.max(part * (1 + SLACK) + SLACK_PER_ROOT * Math.sqrt(part), left - laterRoom);
    if (room < Math.min(left, limit - order.credited())) {
      surprisingMatches = (long) (matched + here * (1 + SLACK) + FEW_MATCHES);
    }
    return (int)
        Math.max(
            order.credited(), Math.min(limit, order.credited() + Math.min(left, Math.ceil(room))));
  }

  boolean isAsap() {
    return requireNonNull(order.reservation).kind() == Reservation.ASAP;
  }

  private double laterRoom(Week week) {
    if (limit == Advertiser.MAX_CAPACITY) {
      return Double.POSITIVE_INFINITY;
    }
    long length = ledger.end - ledger.start;
    double room = 0;
    long from = ledger.end;
    for (int ahead = 0; ahead < MOST_PERIODS_AHEAD && from < end; ahead++, from += length) {
      room += Math.min(limit, week.between(from, Math.min(end, from + length)));
    }
    return room + limit * Math.max(0, Math.ceil(((double) end - from) / length));
  }

  /** Looks at how it stands now, and returns what is to be paced. */
  Course review(SegmentTraffic traffic, Week week) {
    Audience known = audience();
    long now = Math.max(traffic.now(), start);
    double toCome = week.between(now, end);
    double matchedHere = (double) ledger.matched(order);
    double toComeHere = week.between(Math.max(now, ledger.start), Math.min(end, ledger.end));
    double usableHere = Stretch.usable(matchedHere, toComeHere, week);
    boolean isFlight = order.goal() != null;
    Stretch whole =
        isFlight
            ? known.flight(goal, delivered(), toCome, week)
            : new Stretch((double) goal, order.credited(), matchedHere, usableHere);
    // The first hours of an audience say little of the rest.
    boolean tooEarly =
        (double) traffic.now() - known.watchedSince()
            < Math.min(Week.DAY, (double) end - traffic.now());
    prospect =
        new Prospect(
            now,
            isFlight ? known.flightMatches() : matchedHere,
            toCome,
            isFlight ? known.creditedBefore() : 0,
            delivered(),
            tooEarly ? Double.POSITIVE_INFINITY : known.obtainable(),
            tooEarly || !isFlight
                ? Double.POSITIVE_INFINITY
                : order.capacity() - order.credited() + laterRoom);
    double owed =
        isFlight ? Math.min(order.capacity(), order.credited() + whole.left() - laterRoom) : 0;
    return new Course(
        whole,
        isFlight ? known.haste : 1,
        new Stretch(
            order.capacity(), order.credited(), matchedHere, Math.min(toComeHere, whole.usable())),
        new Stretch(Math.max(0, owed), order.credited(), matchedHere, usableHere));
  }

  /** As of a time since its last review. */
  Progress progress(long now) {
    long delivered =
        order.goal() == null
            ? order.credited()
            : Math.max(0, ledger.flights.creditedUntil(order.goal().count(), ledger.end));
    if (goal == NO_GOAL) {
      return new Progress(null, delivered, null, null);
    }
    long outlook =
        stopped || isOver(now) ? delivered : Math.max(delivered, prospect.outlook(goal, now, end));
    return new Progress(
        goal, delivered, isOver(now) ? goal : prospect.due(goal, now, end), outlook);
  }

  void write(ByteWriter out) {
    out.varLong(goal).varLong(start).varLong(end).varLong(limit).flag(joining).real(laterRoom);
    prospect.write(out.varLong(surprisingMatches).flag(stopped));
  }

  void read(ByteReader in) {
    set(in.varLong(), in.varLong(), in.varLong());
    limit = in.varInt();
    joining = in.flag();
    laterRoom = in.real();
    surprisingMatches = in.varLong();
    stopped = in.flag();
    prospect = Prospect.read(in);
  }
}
