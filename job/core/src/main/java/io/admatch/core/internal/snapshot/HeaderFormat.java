package io.admatch.core.internal.snapshot;

import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.function.IntFunction;

/**
 * The byte format of a period's header, which holds the state that is small and changes with most
 * impressions. The rest of an open period is in its {@link Journal}.
 *
 * <pre>
 * version 6, the number of the journal's pages
 * start, end, policy, base, seed
 * value, whether the roster changed
 * the rule's state, from Rule.write
 * exchange value, exchange only, exchange lost                                         (from 2)
 * for each order with counts: number + 1, matched; then a final 0                      (from 2)
 *   and after matched: served, held keys, and for a flat order its machines in use     (from 3)
 * foreseeable slots, the optimum's state, from Optimum.write                           (from 3)
 * if it has reservations: their value, their prices                                    (from 3)
 * what Auction.write writes                                                            (from 3)
 * what PeriodBeacons.write writes                                                      (from 6)
 * the {@link OpenPeriod#write windows' state}
 * </pre>
 *
 * Formats 1 and 2 have four bytes for the number of pages, then a length and the version again, and
 * the limit of the heaviest weights before the rule's state.
 */
final class HeaderFormat {
  static final int VERSION = 6;

  private HeaderFormat() {}

  static byte[] write(OpenPeriod period, int pages) {
    Engine engine = period.engine();
    Ledger ledger = engine.ledger();
    Strategy strategy = engine.strategy();
    ByteWriter out = new ByteWriter().varLong(VERSION).varLong(pages);
    out.varLong(ledger.start).varLong(ledger.end);
    out.text(strategy.policy().name()).real(strategy.base()).varLong(strategy.seed());
    out.real(ledger.policyValue()).flag(ledger.rosterChanged());
    engine.rule().write(out);
    out.real(ledger.exchangeValue()).real(ledger.policyPrices()).real(ledger.exchangeLost());
    writeOrders(engine.state(), out);
    engine.state().optimum().write(out.varLong(engine.rosterUpdater().foreseeableSlots()));
    if (ledger.orders().haveReservations()) {
      out.real(ledger.reservedValue()).real(ledger.reservedPrices());
    }
    engine.auction().write(out);
    engine.beacons().write(out);
    period.write(out);
    return out.take();
  }

  private static void writeOrders(InstanceState state, ByteWriter out) {
    for (Order order : state.ledger().orders().all()) {
      long matched = state.ledger().matched(order);
      int machines = state.machines().flatInUse(order);
      if (matched > 0 || order.served() > 0 || machines > 0) {
        out.varLong(order.number + 1L)
            .varLong(matched)
            .varLong(order.served())
            .real(order.heldKeys());
        if (order.isFlat()) {
          out.varLong(machines);
        }
      }
    }
    out.varLong(0);
  }

  static SavedPeriod read(ByteReader in, Segment owner, IntFunction<byte[]> pages) {
    // The later formats only add to the header and the journal of format 3.
    boolean isFormat3OrLater = in.version() >= 3;
    int pageCount = isFormat3OrLater ? in.varInt() : in.fixedInt();
    if (!isFormat3OrLater) {
      in.fixedInt();
      in.varInt();
    }
    Instance instance = new Instance(owner.name(), in.varLong(), in.varLong());
    Strategy strategy = new Strategy(Policy.valueOf(in.text()), in.real(), in.varLong());
    Engine engine =
        new Engine(
            instance,
            strategy,
            null,
            owner.flights(),
            owner.reservations(),
            owner.segmentBeacons());
    engine.ledger().restoreValue(in.real(), in.flag());
    if (!isFormat3OrLater) {
      engine.state().optimum().heaviest().keepAtLeast(in.varLong());
    }
    engine.rule().read(in);
    JournalReader journal = new JournalReader(engine.state());
    long entries = 0;
    for (int page = 0; page < pageCount; page++) {
      entries += in.readPart(pages.apply(page), journal::apply);
    }
    if (in.version() >= 2) {
      engine.ledger().restorePrices(in.real(), in.real(), in.real());
      readOrders(engine.state(), in);
    }
    if (isFormat3OrLater) {
      engine.rosterUpdater().restoreForeseeableSlots(in.varLong());
      engine.state().optimum().read(in);
    }
    if (engine.ledger().orders().haveReservations()) {
      engine.ledger().restoreReserved(in.real(), in.real());
    }
    engine.auction().read(in);
    engine.beacons().read(in);
    OpenPeriod period = owner.add(engine);
    period.read(in);
    // A period in format 1 or 2 is rewritten in full at its first save, so its journal is not
    // continued.
    SavedPeriod saved =
        new SavedPeriod(period, pageCount, isFormat3OrLater ? period.changes() : -1);
    if (isFormat3OrLater) {
      saved.journal().resume(pageCount, entries);
    }
    return saved;
  }

  private static void readOrders(InstanceState state, ByteReader in) {
    for (int next = in.varInt(); next > 0; next = in.varInt()) {
      Order order = state.ledger().orders().get(next - 1);
      order.restoreMatched(in.varLong());
      if (in.version() >= 3) {
        order.restoreTotals(in.varLong(), in.real());
        state.machines().setFlatInUse(order, order.isFlat() ? in.varInt() : 0);
      }
    }
  }
}
