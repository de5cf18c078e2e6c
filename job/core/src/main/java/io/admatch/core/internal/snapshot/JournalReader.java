package io.admatch.core.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Reservation;
import io.admatch.core.internal.beacon.WaitingAssignments;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.MatchedImpressionFormat;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.ledger.ReservationTerms;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.optimum.ExactAllocation;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.optimum.UniformSample;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.Machines;
import io.admatch.core.internal.policy.TrafficSample;
import io.admatch.core.internal.util.ByteReader;
import java.util.stream.IntStream;

/**
 * Rebuilds an instance by replaying the pages that a {@link JournalWriter} of any release wrote.
 * Nothing may listen to the instance yet, or the replayed changes would be journalled again.
 */
final class JournalReader {
  private final InstanceState target;
  private final Ledger ledger;
  private final Orders orders;
  private final Optimum optimum;

  JournalReader(InstanceState target) {
    this.target = target;
    this.ledger = target.ledger();
    this.orders = ledger.orders();
    this.optimum = target.optimum();
  }

  /** Replays one page, and returns the number of its entries. */
  long apply(ByteReader page) {
    long count = 0;
    for (; page.hasMore(); count++) {
      long head = page.varLong();
      apply(
          (int) head & ((1 << JournalWriter.TAG_BITS) - 1),
          (int) (head >> JournalWriter.TAG_BITS),
          page);
    }
    return count;
  }

  private void apply(int tag, int number, ByteReader in) {
    switch (tag) {
      case JournalWriter.PLAIN_ORDER, JournalWriter.ORDER ->
          order(number, tag == JournalWriter.PLAIN_ORDER, in);
      case JournalWriter.PLAIN_HOLDING, JournalWriter.HOLDING -> {
        byte[] id = in.bytes();
        double weight = in.real();
        long serial = in.varLong();
        orders
            .get(number)
            .restoreHolding(id, weight, tag == JournalWriter.HOLDING ? in.real() : 0, serial);
      }
      case JournalWriter.INTERVAL -> interval(orders.get(number), in.varInt(), in.real());
      case JournalWriter.KEPT -> optimum.heaviest().add(in.real());
      case JournalWriter.HELD_KEYS ->
          orders.get(number).restoreTotals(orders.get(number).served(), in.real());
      default -> other(in.varInt(), number, in);
    }
  }

  private void order(int number, boolean plain, ByteReader in) {
    String id = in.text();
    double valuePerClick = in.real();
    int capacity = in.varInt();
    long from = in.varLong();
    long until = in.varLong();
    double contractCpm = plain ? 0 : in.real();
    Targeting targeting = plain ? Targeting.NONE : Targeting.parse(in.text());
    Order.FlightLimit goal =
        !plain && in.flag()
            ? new Order.FlightLimit(ledger.flights.count(id, in.varLong()), in.varLong())
            : null;
    String kind = plain || in.version() < 3 ? "" : in.text();
    ReservationTerms reserved =
        kind.isEmpty() ? null : new ReservationTerms(Reservation.valueOf(kind), in.varInt());
    Order order =
        number < orders.size()
            ? orders.get(number)
            : orders.open(id, valuePerClick, contractCpm, capacity, goal, reserved);
    if (reserved != null) {
      ledger.resize(order, capacity);
    }
    if (reserved != null && goal != null) {
      ledger.setGoal(order, goal);
    }
    ledger.setEligibility(order, from, until, targeting);
  }

  private void interval(Order order, int slot, double upperEnd) {
    Machines machines = target.machines();
    if (order.isFlat()) {
      machines.setFlatInUse(order, Math.max(machines.flatInUse(order), slot + 1));
    } else {
      machines.move(order, slot, upperEnd);
    }
  }

  private void other(int kind, int number, ByteReader in) {
    switch (kind) {
      case JournalWriter.METHOD -> method(Optimum.Method.valueOf(in.text()), in);
      case JournalWriter.PLACED ->
          exactAllocation().place(number, in.varLong(), MatchedImpressionFormat.read(in));
      case JournalWriter.TRANSPORTED -> exactAllocation().offer(MatchedImpressionFormat.read(in));
      case JournalWriter.DRAW ->
          target
              .sample()
              .add(
                  new TrafficSample.Draw(
                      in.varLong(), in.real(), in.real(), MatchedImpressionFormat.read(in)));
      case JournalWriter.LIMIT -> optimum.heaviest().keepAtLeast(in.varLong());
      case JournalWriter.SHIFTED ->
          exactAllocation()
              .shift(
                  MatchedImpressionFormat.read(in),
                  IntStream.generate(in::varInt).limit(in.length()).toArray());
      case JournalWriter.SAMPLED -> sampled(requireNonNull(optimum.estimate()).sample(), in);
      case JournalWriter.WAITING ->
          target
              .waiting()
              .restore(
                  in.varInt(),
                  in.bytes(),
                  new WaitingAssignments.Entry(
                      number, in.varLong(), in.varLong(), in.real(), in.real()),
                  in.varLong());
      case JournalWriter.NOTED -> target.waiting().restoreStatus(in.varInt(), in.varLong());
      case JournalWriter.WAIT_ENDED -> target.waiting().removeEarliest();
      default -> throw in.damaged("its journal has an entry of kind " + kind);
    }
  }

  private static void sampled(UniformSample sample, ByteReader in) {
    int place = in.varInt();
    sample.closeIf(in.flag());
    int known = in.varInt();
    sample.put(place, new UniformSample.Row(MatchedImpressionFormat.read(in), known));
  }

  /**
   * Reads a METHOD entry. In format 2 it also holds an exact allocation's gain and prices, which
   * the later entries bring up to date.
   */
  private void method(Optimum.Method method, ByteReader in) {
    if (in.version() >= 3) {
      optimum.adopt(method, in.varInt());
      long serial = in.varLong();
      if (method == Optimum.Method.TRANSPORT) {
        exactAllocation().resume(0, serial, new double[0]);
      }
    } else if (method == Optimum.Method.TRANSPORT) {
      double gain = in.real();
      long serial = in.varLong();
      double[] prices = in.reals();
      optimum.adopt(method, prices.length);
      exactAllocation().resume(gain, serial, prices);
    } else {
      optimum.adopt(method, 0);
    }
  }

  private ExactAllocation exactAllocation() {
    return requireNonNull(optimum.exactAllocation());
  }
}
