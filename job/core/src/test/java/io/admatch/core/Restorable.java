package io.admatch.core;

import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.snapshot.FlightFormat;
import io.admatch.core.internal.snapshot.SavedPeriod;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** A period as the job holds it, with what it has saved. */
final class Restorable implements MarketListener {
  private static final MarketRules RULES =
      new MarketRules(
          new Strategy(Policy.GREEDY, 0),
          new Periods(Duration.ofDays(1), ZoneOffset.UTC),
          Duration.ofDays(1),
          Duration.ZERO);

  final List<byte[]> pages = new ArrayList<>();
  byte[] header;
  byte[] flights;
  private Segment segment = new Segment(Scenario.INSTANCE.segment(), RULES);
  private SavedPeriod saved;
  private Assignment last;

  Restorable(Strategy strategy, List<Advertiser> roster, TrafficHistory history) {
    this(strategy, roster, history, null);
  }

  Restorable(
      Strategy strategy, List<Advertiser> roster, TrafficHistory history, Optimum.Choice optimum) {
    Engine engine =
        new Engine(
            Scenario.INSTANCE,
            strategy,
            history == null ? null : history.curve,
            segment.flights(),
            segment.reservations(),
            segment.segmentBeacons());
    engine.state().optimum().choose(optimum);
    engine.open(roster);
    saved = new SavedPeriod(segment.add(engine));
  }

  Restorable(Policy policy, List<Advertiser> roster) {
    this(new Strategy(policy, 1), roster, null);
  }

  Engine engine() {
    return saved.period().engine();
  }

  Assignment offer(Offer offer) {
    last = null;
    saved.period().decide(offer, Long.MIN_VALUE, this);
    return last;
  }

  void updateRoster(List<Advertiser> roster) {
    saved.period().updateRoster(roster);
  }

  void apply(RosterChange change) {
    saved.period().apply(change);
  }

  void startJournal() {
    saved.startJournal();
  }

  /** Returns null if nothing has changed. */
  SavedPeriod.Changes save() {
    SavedPeriod.Changes changes = saved.save();
    if (changes != null) {
      pages.subList(changes.firstPage, pages.size()).clear();
      pages.addAll(changes.pages);
      header = changes.header;
      flights = FlightFormat.write(segment.flights());
    }
    return changes;
  }

  /** Goes on with nothing but what was last saved. */
  void restore() {
    segment = new Segment(segment.name(), RULES);
    FlightFormat.read(flights, segment.flights());
    saved = SavedPeriod.restore(segment, header, pages::get);
  }

  void saveAndRestore() {
    save();
    restore();
  }

  static long bytes(List<byte[]> pages) {
    return pages.stream().mapToLong(page -> page.length).sum();
  }

  @Override
  public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {
    last = assignment;
  }

  @Override
  public void passed(Instance instance, Offer offer, Pass reason) {}

  @Override
  public void measured(Measurement span) {}
}
