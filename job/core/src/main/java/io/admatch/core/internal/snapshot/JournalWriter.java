package io.admatch.core.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.beacon.WaitingAssignments;
import io.admatch.core.internal.ledger.Holdings;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.MatchedImpressionFormat;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.optimum.ExactAllocation;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.optimum.OptimumEstimate;
import io.admatch.core.internal.optimum.UniformSample;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.OrderMachines;
import io.admatch.core.internal.policy.TrafficSample;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Writes an instance's changes to its journal. {@link JournalReader} applies them again. The pages
 * have no version of their own, and use that of the period's header.
 *
 * <p>An entry begins with order number × 8 + tag, and the tag OTHER is followed by a kind. The
 * fields of each tag or kind are:
 *
 * <pre>
 * PLAIN_ORDER  id, value per click, capacity, from, until
 * ORDER        the fields of PLAIN_ORDER, CPM, required tags,
 *                whether it has a goal; if so, its flight's origin, the goal;
 *                its kind of reservation or nothing; if any, its rank                   (from 3)
 * PLAIN_HOLDING  id, weight, serial
 * HOLDING        id, weight, serial, price
 * INTERVAL       slot, upper end
 * KEPT           a number among the heaviest
 * LIMIT          how many of the heaviest are kept from here on
 * METHOD         the optimum's method, how many orders it has, the next serial
 * PLACED         serial, {@link MatchedImpressionFormat impression}
 * SHIFTED        impression, the length and the numbers of its chain
 * SAMPLED        place, whether it replaces a row, how many orders it knows, impression
 * DRAW           serial, emphasis, importance, impression
 * WAITING      slot, id, serial, timestamp, weight, price, status                      (from 6)
 * NOTED        slot, status                                                            (from 6)
 * WAIT_ENDED   nothing; it is of the assignment with the earliest timestamp            (from 6)
 * </pre>
 *
 * Only formats 1 and 2 have HELD_KEYS and TRANSPORTED, and holdings and intervals of flat orders.
 */
final class JournalWriter
    implements Ledger.Listener, Optimum.Listener, WaitingAssignments.Listener {
  static final int TAG_BITS = 3;
  static final int PLAIN_ORDER = 0;
  static final int PLAIN_HOLDING = 1;
  static final int INTERVAL = 2;
  static final int KEPT = 3;
  static final int HELD_KEYS = 4;
  static final int ORDER = 5;
  static final int HOLDING = 6;
  static final int OTHER = 7;

  // The kinds of entry that follow the tag OTHER.
  static final int METHOD = 0;
  static final int PLACED = 1;
  static final int TRANSPORTED = 2;
  static final int DRAW = 3;
  static final int LIMIT = 4;
  static final int SHIFTED = 5;
  static final int SAMPLED = 6;
  static final int WAITING = 7;
  static final int NOTED = 8;
  static final int WAIT_ENDED = 9;

  /**
   * How many extra entries a replaced row of the sample counts as. A row takes as many bytes as
   * several other entries, and the rows are most of a large book's state.
   */
  private static final int REPLACED_ROW_COST = 3;

  private final InstanceState state;
  private final Journal journal;

  JournalWriter(InstanceState state, Journal journal) {
    this.state = state;
    this.journal = journal;
    state.ledger().listen(this);
    state.optimum().listen(this);
    state.machines().listen(this::moved);
    state.sample().listen(this::drawn);
    state.waiting().listen(this);
  }

  private @Nullable ByteWriter begin(int tag, int order) {
    return journal.begin((long) order << TAG_BITS | tag);
  }

  private @Nullable ByteWriter beginOther(int kind, int order) {
    ByteWriter out = begin(OTHER, order);
    return out == null ? null : out.varLong(kind);
  }

  @Override
  public void termsChanged(Order order) {
    ByteWriter out = begin(order.isPlain() ? PLAIN_ORDER : ORDER, order.number);
    if (out == null) {
      return;
    }
    out.text(order.id).real(order.valuePerClick).varLong(order.capacity());
    out.varLong(order.from()).varLong(order.until());
    if (!order.isPlain()) {
      Order.FlightLimit goal = order.goal();
      out.real(order.contractCpm).text(order.targeting().text()).flag(goal != null);
      if (goal != null) {
        out.varLong(goal.count().origin).varLong(goal.limit());
      }
      out.text(order.reservation == null ? "" : order.reservation.kind().name());
      if (order.reservation != null) {
        out.varLong(order.reservation.rank());
      }
    }
  }

  @Override
  public void held(Order order, byte[] id, double weight, double price, long serial) {
    ByteWriter out = begin(price == 0 ? PLAIN_HOLDING : HOLDING, order.number);
    if (out != null) {
      out.bytes(id).real(weight).varLong(serial);
      if (price != 0) {
        out.real(price);
      }
    }
  }

  private void moved(Order order, int slot, double upperEnd) {
    ByteWriter out = begin(INTERVAL, order.number);
    if (out != null) {
      out.varLong(slot).real(upperEnd);
    }
  }

  @Override
  public void kept(double number) {
    ByteWriter out = begin(KEPT, 0);
    if (out != null) {
      out.real(number);
    }
  }

  @Override
  public void widened(long limit) {
    ByteWriter out = beginOther(LIMIT, 0);
    if (out != null) {
      out.varLong(limit);
    }
  }

  @Override
  public void shifted(MatchedImpression arrival, int[] chain) {
    ByteWriter out = beginOther(SHIFTED, 0);
    if (out != null) {
      MatchedImpressionFormat.write(arrival, out);
      out.varLong(chain.length);
      for (int number : chain) {
        out.varLong(number);
      }
    }
  }

  @Override
  public void sampled(int place, UniformSample.Row row, boolean replaces) {
    journal.charge(replaces ? REPLACED_ROW_COST : 0);
    ByteWriter out = beginOther(SAMPLED, 0);
    if (out != null) {
      MatchedImpressionFormat.write(
          row.impression(), out.varLong(place).flag(replaces).varLong(row.known()));
    }
  }

  @Override
  public void reshaped() {
    journal.abandon();
  }

  private void drawn(TrafficSample.Draw draw) {
    ByteWriter out = beginOther(DRAW, 0);
    if (out != null) {
      MatchedImpressionFormat.write(
          draw.impression, out.varLong(draw.serial).real(draw.emphasis).real(draw.importance));
    }
  }

  @Override
  public void added(int slot) {
    WaitingAssignments.Entry entry = state.waiting().entryAt(slot);
    ByteWriter out = beginOther(WAITING, entry.order());
    if (out != null) {
      out.varLong(slot)
          .bytes(state.waiting().idAt(slot))
          .varLong(entry.serial())
          .varLong(entry.timestamp());
      out.real(entry.weight()).real(entry.price()).varLong(state.waiting().statusAt(slot));
    }
  }

  @Override
  public void noted(int slot) {
    ByteWriter out = beginOther(NOTED, 0);
    if (out != null) {
      out.varLong(slot).varLong(state.waiting().statusAt(slot));
    }
  }

  @Override
  public void removedEarliest() {
    beginOther(WAIT_ENDED, 0);
  }

  /** Writes the whole present state as entries. The journal's limit must be lifted meanwhile. */
  void writeAllThatIsLive() {
    state.ledger().orders().all().forEach(this::writeLive);
    Optimum optimum = state.optimum();
    ExactAllocation exactAllocation = optimum.exactAllocation();
    if (optimum.method() != Optimum.Method.SORTED) {
      ByteWriter out = requireNonNull(beginOther(METHOD, 0)).text(optimum.method().name());
      out.varLong(exactAllocation == null ? 0 : exactAllocation.orders())
          .varLong(exactAllocation == null ? 0 : exactAllocation.nextSerial());
    }
    if (exactAllocation != null) {
      exactAllocation.forEach(
          (order, serial, impression) ->
              MatchedImpressionFormat.write(
                  impression, requireNonNull(beginOther(PLACED, order)).varLong(serial)));
    }
    OptimumEstimate estimate = optimum.estimate();
    for (int place = 0; estimate != null && place < estimate.sample().rows().size(); place++) {
      sampled(place, estimate.sample().rows().get(place), false);
    }
    widened(optimum.heaviest().limit());
    optimum.heaviest().forEach(this::kept);
    state.sample().draws().forEach(this::drawn);
    state.waiting().slots().forEach(this::added);
  }

  private void writeLive(Order order) {
    termsChanged(order);
    Holdings held = order.holdings();
    for (int i = 0; i < held.size(); i++) {
      held(order, held.idAt(i), held.weightAt(i), held.priceAt(i), held.serialAt(i));
    }
    OrderMachines machines = state.machines().inUse(order);
    for (int slot = 0; machines != null && slot < machines.inUse(); slot++) {
      moved(order, slot, machines.upperEnd(slot));
    }
  }

  long countLive() {
    long entries = 2L + state.optimum().size() + state.sample().size();
    // A waiting assignment takes about three entries in its life, of which two are tiny.
    entries += 3L * state.waiting().size();
    for (Order order : state.ledger().orders().all()) {
      OrderMachines machines = state.machines().inUse(order);
      entries += 1 + order.holdings().size() + (machines == null ? 0 : machines.inUse());
    }
    return entries;
  }
}
