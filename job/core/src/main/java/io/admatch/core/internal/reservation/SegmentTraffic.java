package io.admatch.core.internal.reservation;

import io.admatch.core.Offer;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** What a segment's impressions have shown: the time, how many come when, and their usual price. */
final class SegmentTraffic {

  /** After a longer silence, the days in between teach nothing. */
  private static final long LONGEST_GAP = Duration.ofDays(7).toMillis();

  /** The means go by about this many impressions. */
  private static final int MEMORY = 4096;

  /**
   * Until its first lesson, traffic is taken to be plenty. Too little hope in the rest of the first
   * day would deliver the goals at night, and too much in the first weekend would miss them.
   */
  private static final Rhythm.Prior PRIOR = new Rhythm.Prior(1e9, 3, 0.75, 0.3);

  /** The share of one that matches everything. */
  private static final Rhythm EVERYTHING = new Rhythm();

  private final ZoneId zone;
  private TrafficClock clock;
  private final Rhythm volume = new Rhythm();
  private long seen;

  private double meanPrice;
  private double meanWeight;

  // The rhythm has all up to this time, and so many impressions.
  private long learnedUntil;
  private long seenAtLesson;

  // As of the last lesson.
  private final double[] factors = new double[Rhythm.BINS];
  private long offset;

  private final Week week = new Week();

  SegmentTraffic(ZoneId zone, long start) {
    this.zone = zone;
    clock = new TrafficClock(start);
    learnedUntil = start;

    forecast();
  }

  long now() {
    return clock.now();
  }

  long seen() {
    return seen;
  }

  boolean isInFirstDay() {
    return volume.unseenHours() > 0;
  }

  boolean isWeekend() {
    return Week.weekday(now() + offset) >= Rhythm.WEEKDAYS;
  }

  double meanPrice() {
    return meanPrice;
  }

  double meanWeight() {
    return meanWeight;
  }

  /** The local hour that the impressions since the last lesson count in. */
  int hour() {
    return Week.hour(learnedUntil + offset);
  }

  /** Moves the clock, and returns false for an impression that must teach nothing. */
  boolean believes(long timestamp) {
    return clock.observe(timestamp);
  }

  void count(Offer offer) {
    double weight = 1.0 / Math.min(++seen, MEMORY);
    meanPrice += weight * (offer.price() - meanPrice);
    meanWeight += weight * (offer.weight() - meanWeight);
  }

  /** At every local hour, and at first whenever the count has doubled. */
  boolean isLessonDue() {
    return now() >= nextHour()
        || now() < learnedUntil - Week.HOUR
        || (seen > 2 * seenAtLesson && now() > learnedUntil);
  }

  /**
   * Takes the impressions since the last lesson into the rhythm, and returns the weekdays that have
   * ended.
   */
  List<Integer> learn() {
    List<Integer> ended = new ArrayList<>();
    double count = (double) (seen - seenAtLesson);
    seenAtLesson = seen;
    if (now() < learnedUntil || now() > learnedUntil + LONGEST_GAP) {
      learnedUntil = now();
    }

    while (learnedUntil < now()) {
      long until = Math.min(now(), nextHour());
      int weekday = Week.weekday(learnedUntil + offset);
      volume.add(hour(), count, (double) (until - learnedUntil) / Week.HOUR);
      count = 0;
      learnedUntil = until;
      offset = offsetAt(until);
      if (Week.weekday(until + offset) != weekday) {
        volume.endDay(weekday);
        ended.add(weekday);
      }
    }
    forecast();
    return ended;
  }

  private long nextHour() {
    return learnedUntil + Week.HOUR - Math.floorMod(learnedUntil + offset, Week.HOUR);
  }

  private void forecast() {
    offset = offsetAt(learnedUntil);
    volume.factors(factors, PRIOR);
  }

  private long offsetAt(long time) {
    return 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
  }

  /** What an order with this share of the impressions can expect. Valid until the next call. */
  Week weekOf(Rhythm share) {
    return week.of(share, factors, offset);
  }

  Week weekOfAll() {
    return weekOf(EVERYTHING);
  }

  long lastMidnight() {
    return now() - Math.floorMod(now() + offset, Week.DAY);
  }

  void write(ByteWriter out) {
    clock.write(out.varLong(learnedUntil));
    volume.write(out.varLong(seen).varLong(seenAtLesson).real(meanPrice).real(meanWeight));
  }

  static SegmentTraffic read(ByteReader in, ZoneId zone) {
    SegmentTraffic traffic = new SegmentTraffic(zone, in.varLong());
    traffic.clock = TrafficClock.read(in);
    traffic.seen = in.varLong();
    traffic.seenAtLesson = in.varLong();
    traffic.meanPrice = in.real();
    traffic.meanWeight = in.real();
    traffic.volume.read(in);
    traffic.forecast();
    return traffic;
  }
}
