package io.admatch.core.internal.reservation;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * What is known of one reservation's matches, from when it came on the roster. It outlives periods.
 */
final class Audience {
  /** Stands for a count of deliveries that is yet to be noted. */
  private static final long UNKNOWN = -1;

  /** A few matches that were lost do not yet put an order at risk. */
  private static final double BENEFIT_OF_DOUBT = 20;

  final String id;
  final BidLevel level = new BidLevel();

  // From the roster.
  private Targeting targeting;
  private long start = Long.MIN_VALUE;
  private long end = Long.MAX_VALUE;
  private long flightGoal;
  private boolean paused;

  // Until when the roster has a use for it, and until when a period has.
  long listedUntil = Long.MIN_VALUE;
  long usedUntil = Long.MIN_VALUE;

  /** Once it is, a period that still needs it asks for another. */
  boolean forgotten;

  private AudienceIndex index;
  private int number;
  private Rhythm share = new Rhythm();
  private long watchedSince = Long.MAX_VALUE;
  private long seenAtLesson;
  private long lessonTime;

  // Of its flight. When the terms change, what is left is paced afresh, so that no burst follows.
  private double flightMatches;
  private long creditedBefore = UNKNOWN;
  private double matchesAtChange;
  private long creditedAtChange = UNKNOWN;
  private long credited;

  /** Without a flight, the share of its matches that it last needed. */
  double rate;

  /** The factor on today's pace that {@link Crowding} calls for. */
  double haste = 1;

  // Its recent matches, and those of them that went to orders that come before it.
  private double contested;
  private double outranked;

  Audience(String id, Targeting targeting, long seen, long matches, AudienceIndex index) {
    this.id = id;
    this.targeting = targeting;
    this.seenAtLesson = seen;
    this.index = index;
    this.number = index.add(id, targeting, matches);
  }

  void moveTo(AudienceIndex another) {
    number = another.add(id, targeting, index.matches(number));
    index = another;
  }

  Targeting targeting() {
    return targeting;
  }

  long neededUntil() {
    return Math.max(listedUntil, usedUntil);
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  void retarget(Targeting newTargeting, long seen) {
    index.retarget(number, targeting, newTargeting);
    targeting = newTargeting;
    share = new Rhythm();
    watchedSince = Long.MAX_VALUE;
    seenAtLesson = seen;
  }

  void agree(Advertiser terms) {
    if (terms.start() >= end || (flightGoal == 0 && terms.flightCapacity() > 0)) {
      flightMatches = 0;
      creditedBefore = UNKNOWN;
      credited = 0;
    }
    if (terms.start() != start
        || terms.end() != end
        || terms.flightCapacity() != flightGoal
        || terms.paused() != paused
        || listedUntil < end) {
      creditedAtChange = UNKNOWN;
    }
    start = terms.start();
    end = terms.end();
    flightGoal = terms.flightCapacity();
    paused = terms.paused();
    listedUntil = end;
  }

  /** Takes its latest matches into its rhythm. */
  void learn(SegmentTraffic traffic) {
    long now = traffic.now();
    double matches = (double) index.takeMatches(number);
    flightMatches +=
        matches * shareInFlight(watchedSince == Long.MAX_VALUE ? now : lessonTime, now);
    if (matches > 0 && share.isEmpty() && hasLaunchedWithItsFlight(traffic)) {
      share = new Rhythm();
      watchedSince = now;
    }
    share.add(traffic.hour(), matches, (double) (traffic.seen() - seenAtLesson));
    watchedSince = Math.min(watchedSince, now);
    seenAtLesson = traffic.seen();
    lessonTime = now;
  }

  /** Then the silence before says nothing, unless this may be an audience of weekends. */
  private boolean hasLaunchedWithItsFlight(SegmentTraffic traffic) {
    double watched = (double) start - watchedSince;
    return traffic.now() >= start && watched >= (traffic.isWeekend() ? Rhythm.DAYS : 1) * Week.DAY;
  }

  private double shareInFlight(long from, long until) {
    if (until <= from) {
      return until >= start && until < end ? 1 : 0;
    }
    return Math.max(0, (double) Math.min(until, end) - Math.max(from, start))
        / ((double) until - from);
  }

  void endDay(int weekday) {
    share.endDay(weekday);
  }

  /** By all that it has matched so far. Valid until the next call, for any audience. */
  Week week(SegmentTraffic traffic) {
    learn(traffic);
    return traffic.weekOf(share);
  }

  long watchedSince() {
    return watchedSince;
  }

  /** The part of its flight since the terms last changed. */
  Stretch flight(long goal, long delivered, double toCome, Week week) {
    credited = delivered;
    creditedBefore = creditedBefore == UNKNOWN ? delivered : creditedBefore;
    if (creditedAtChange == UNKNOWN) {
      creditedAtChange = delivered;
      matchesAtChange = flightMatches;
    }
    double matched = flightMatches - matchesAtChange;
    return new Stretch(
        (double) (goal - creditedAtChange),
        (double) (delivered - creditedAtChange),
        matched,
        Stretch.usable(matched, toCome, week));
  }

  double flightMatches() {
    return flightMatches;
  }

  /** What its flight had been credited before its matches were counted. */
  long creditedBefore() {
    return Math.max(0, creditedBefore);
  }

  /** The share of so many matches to come that it is going to ask for. */
  double demand(double toCome) {
    return paused
        ? 0
        : flightGoal == 0 ? rate : Math.min(1, Math.max(0, flightGoal - credited) / toCome);
  }

  void contest(int matches, int lost, Week week) {
    double kept = Math.max(0, 1 - matches / (week.perDay() / 2 + BENEFIT_OF_DOUBT));
    contested = contested * kept + matches;
    outranked = outranked * kept + lost;
  }

  /** The share of its matches that it could have by bidding without limit. */
  double obtainable() {
    return Math.max(0, 1 - outranked / (contested + BENEFIT_OF_DOUBT));
  }

  void write(ByteWriter out) {
    out.text(id).text(targeting.text()).varLong(seenAtLesson).varLong(index.matches(number));
    out.varLong(start)
        .varLong(end)
        .varLong(flightGoal)
        .flag(paused)
        .varLong(listedUntil)
        .varLong(usedUntil);
    share.write(out.varLong(watchedSince).varLong(lessonTime));
    out.real(flightMatches)
        .varLong(creditedBefore)
        .real(matchesAtChange)
        .varLong(creditedAtChange)
        .varLong(credited);
    level.write(out.real(rate).real(haste).real(contested).real(outranked));
  }

  static Audience read(ByteReader in, AudienceIndex index) {
    Audience audience =
        new Audience(in.text(), Targeting.parse(in.text()), in.varLong(), in.varLong(), index);
    audience.readRest(in);
    return audience;
  }

  private void readRest(ByteReader in) {
    start = in.varLong();
    end = in.varLong();
    flightGoal = in.varLong();
    paused = in.flag();
    listedUntil = in.varLong();
    usedUntil = in.varLong();
    watchedSince = in.varLong();
    lessonTime = in.varLong();
    share.read(in);
    flightMatches = in.real();
    creditedBefore = in.varLong();
    matchesAtChange = in.real();
    creditedAtChange = in.varLong();
    credited = in.varLong();
    rate = in.real();
    haste = in.real();
    contested = in.real();
    outranked = in.real();
    level.read(in);
  }
}
