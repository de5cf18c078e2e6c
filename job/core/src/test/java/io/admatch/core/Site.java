package io.admatch.core;

import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.core.internal.reservation.plan.DeliveryPlan;
import io.admatch.core.internal.snapshot.BeaconsFormat;
import io.admatch.core.internal.snapshot.FlightFormat;
import io.admatch.core.internal.snapshot.PacingFormat;
import io.admatch.core.internal.snapshot.SavedPeriod;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.Periods;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** One segment over many periods, as the job runs it, with all that it has put out. */
final class Site implements MarketListener {
  static final long HOUR = 3_600_000;
  static final long DAY = 24 * HOUR;

  /** A Monday. */
  static final long START = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();

  record Decided(Offer offer, Assignment assignment) {}

  record Measured(
      boolean isPeriod,
      long start,
      long end,
      Yields soFar,
      boolean estimated,
      List<Standing> standings,
      DeliveryPlan plan) {
    /** Plans are compared by their bytes. */
    @Override
    public boolean equals(Object other) {
      return other instanceof Measured that && parts().equals(that.parts());
    }

    @Override
    public int hashCode() {
      return parts().hashCode();
    }

    private List<Object> parts() {
      ByteWriter bytes = new ByteWriter();
      if (plan != null) {
        plan.write(bytes);
      }
      return List.of(
          isPeriod, start, end, soFar, estimated, standings, ByteBuffer.wrap(bytes.take()));
    }

    Standing of(String id) {
      return standings.stream()
          .filter(each -> each.delivery().advertiser().equals(id))
          .findAny()
          .orElse(null);
    }
  }

  final List<Decided> decided = new ArrayList<>();
  final List<Measured> measured = new ArrayList<>();

  final List<DisposeEvent> disposals = new ArrayList<>();
  final List<Long> strays = new ArrayList<>();
  private MarketRules rules;
  private final Map<String, Advertiser> roster = new LinkedHashMap<>();
  private Market market;
  private Segment segment;
  private final Map<OpenPeriod, SavedPeriod> saved = new HashMap<>();
  private final Map<Long, byte[]> headers = new TreeMap<>();
  private final Map<Long, List<byte[]>> pages = new HashMap<>();
  private final Map<Long, TrafficCurve> histories = new HashMap<>();

  Site(MarketRules rules, List<Advertiser> orders) {
    this.rules = rules;
    orders.forEach(order -> roster.put(order.id(), order));
    market = new Market(rules, name -> List.copyOf(roster.values()), name -> Long.MIN_VALUE);
    segment = market.newSegment("site");
  }

  Site(Advertiser... orders) {
    this(rules(Policy.PLANNED, Duration.ofDays(1), ZoneOffset.UTC), List.of(orders));
  }

  static MarketRules rules(Policy policy, Duration period, ZoneId zone) {
    return new MarketRules(
        new Strategy(policy, 1), new Periods(period, zone), Duration.ofHours(1), Duration.ZERO);
  }

  /** A pure CPM order from one day of the run until another. */
  static Advertiser flight(
      String id, String tags, double from, double until, long goal, Reservation kind, int rank) {
    return new Advertiser(
        id, 0, Advertiser.MAX_CAPACITY, at(from), at(until), false, tags, 5, goal, kind, rank);
  }

  static Advertiser even(String id, String tags, double from, double until, long goal) {
    return flight(id, tags, from, until, goal, Reservation.EVEN, 0);
  }

  static long at(double days) {
    return START + Math.round(days * DAY);
  }

  /**
   * So many impressions a day, of which nights have a sixteenth. A third have the tag "third", and
   * of those the ones from 06:00 to 11:00 also "morning" and the ones up to Friday "weekday".
   */
  static List<Offer> traffic(int days, int daily, ToDoubleFunction<Random> cpm) {
    Random random = new Random(days * 31L + daily);
    List<Offer> offers = new ArrayList<>();
    for (double time = 0; time < days * DAY; ) {
      long hour = (long) time / HOUR % 24;
      Map<String, List<String>> tags = new HashMap<>();
      if (random.nextInt(3) == 0) {
        tags.put("third", List.of(""));
        tags.put(hour >= 6 && hour < 11 ? "morning" : "later", List.of(""));
        tags.put((long) time / DAY % 7 < 5 ? "weekday" : "weekend", List.of(""));
      }
      offers.add(
          new Offer(
              "i" + offers.size(),
              START + (long) time,
              0.002 * Math.exp(0.7 * random.nextGaussian()),
              cpm.applyAsDouble(random),
              tags,
              null));
      time += random.nextExponential() * DAY / daily / (hour < 6 ? 0.25 : 1.25);
    }
    return offers;
  }

  static List<Offer> traffic(int days) {
    return traffic(days, 3000, random -> 2 * Math.exp(0.7 * random.nextGaussian()));
  }

  static List<Offer> between(List<Offer> offers, double from, double until) {
    return offers.stream()
        .filter(offer -> offer.timestamp() >= at(from) && offer.timestamp() < at(until))
        .toList();
  }

  Site play(List<Offer> offers) {
    offers.forEach(offer -> market.decide(segment, offer, Long.MIN_VALUE, this));
    return this;
  }

  Beacon.Outcome confirm(Beacon beacon) {
    return segment.confirm(beacon, Long.MIN_VALUE, this);
  }

  /** Goes on from a savepoint under other rules. */
  void restore(MarketRules others) {
    rules = others;
    market = new Market(rules, name -> List.copyOf(roster.values()), name -> Long.MIN_VALUE);
    restore();
  }

  Site advance(long watermark) {
    market.advance(segment, watermark, this);
    return this;
  }

  Site finish() {
    return advance(Long.MAX_VALUE);
  }

  Site update(Advertiser order) {
    market.rosterChanged(
        segment, new RosterChange(order.id(), roster.put(order.id(), order), order));
    return this;
  }

  Site replaceRoster(List<Advertiser> orders) {
    roster.clear();
    orders.forEach(order -> roster.put(order.id(), order));
    market.rosterChanged(segment);
    return this;
  }

  Site remove(String id) {
    market.rosterChanged(segment, new RosterChange(id, roster.remove(id), null));
    return this;
  }

  Segment segment() {
    return segment;
  }

  /** Goes on with nothing but what a checkpoint holds. */
  void restore() {
    for (OpenPeriod period : segment.periods()) {
      SavedPeriod.Changes changes = saved.computeIfAbsent(period, SavedPeriod::new).save();
      if (changes != null) {
        List<byte[]> journal = pages.computeIfAbsent(period.start(), start -> new ArrayList<>());
        journal.subList(changes.firstPage, journal.size()).clear();
        journal.addAll(changes.pages);
        headers.put(period.start(), changes.header);
      }
    }
    restore(FlightFormat.write(segment.flights()), PacingFormat.write(segment));
  }

  /** Goes on from the state that a release saved, with one open period that starts at this time. */
  Site restore(ReleasedState state, long periodStart) {
    headers.put(periodStart, state.read("header"));
    pages.put(periodStart, state.pages());
    restore(state.read("flights"), state.read("pacing"));
    return this;
  }

  private void restore(byte[] flights, byte[] pacing) {
    Segment fresh = new Segment("site", rules);
    FlightFormat.read(flights, fresh.flights());
    PacingFormat.read(pacing, fresh.reservations());
    if (!segment.segmentBeacons().isEmpty()) {
      BeaconsFormat.read(BeaconsFormat.write(segment.segmentBeacons()), fresh.segmentBeacons());
    }
    histories.forEach(fresh::add);
    saved.clear();
    headers.forEach(
        (start, header) -> {
          SavedPeriod period = SavedPeriod.restore(fresh, header, pages.get(start)::get);
          saved.put(period.period(), period);
        });
    segment = fresh;
    market.rosterChanged(segment);
  }

  List<Offer> wonBy(String id) {
    return decided.stream()
        .filter(each -> each.assignment() != null && each.assignment().advertiser().equals(id))
        .map(Decided::offer)
        .toList();
  }

  List<Measured> periods() {
    return measured.stream().filter(Measured::isPeriod).toList();
  }

  @Override
  public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {
    decided.add(new Decided(offer, assignment));
  }

  @Override
  public void disposed(Instance instance, long sequence, DisposeEvent event) {
    disposals.add(event);
  }

  @Override
  public void passed(Instance instance, Offer offer, Pass reason) {
    decided.add(new Decided(offer, null));
  }

  @Override
  public void measured(Measurement span) {
    measured.add(
        new Measured(
            span.isPeriod(),
            span.start(),
            span.end(),
            span.soFar(),
            span.engine().isOptimumEstimated(),
            span.engine().standings(),
            span.engine().auction().deliveryPlan()));
  }

  @Override
  public void strayed(Instance instance, long timestamp) {
    strays.add(timestamp);
  }

  @Override
  public void closed(OpenPeriod period) {
    headers.remove(period.start());
    pages.remove(period.start());
  }

  @Override
  public void historyChanged(long periodStart, TrafficCurve history) {
    histories.compute(periodStart, (start, before) -> history);
  }
}
