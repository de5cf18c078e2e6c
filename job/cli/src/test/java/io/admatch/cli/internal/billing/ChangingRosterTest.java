package io.admatch.cli.internal.billing;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.DisposeEvent;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Reservation;
import io.admatch.core.Strategy;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.schema.MetricsV4;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds each order's state and counts against the decisions, while the roster changes at random.
 */
class ChangingRosterTest {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  private static final long START = GeneratedTraffic.START;
  private static final long LAST_CHANGE = START + 5 * DAY;
  private static final long END = START + 11 * DAY;

  /** What was really promised and assigned in one flight. */
  private static final class TrueFlight {
    final TreeSet<Long> goals = new TreeSet<>();
    long assigned;
  }

  /** An order that its publisher keeps changing. All its flights end before the traffic does. */
  private static final class EditedOrder {
    final String id;
    final List<TrueFlight> flights = new ArrayList<>(List.of(new TrueFlight()));
    long start;
    long end;
    long goal;
    boolean paused;
    boolean removed;
    Reservation reservation;
    boolean wasAlwaysReserved;

    EditedOrder(String id, Random random) {
      this.id = id;
      reservation = random.nextInt(4) == 0 ? null : anyReservation(random);
      wasAlwaysReserved = reservation != null;
      begin(START + random.nextInt(30) * HOUR, random);
    }

    private static Reservation anyReservation(Random random) {
      return random.nextBoolean() ? Reservation.ASAP : Reservation.EVEN;
    }

    private void begin(long from, Random random) {
      start = from;
      end = from + (12 + random.nextInt(48)) * HOUR;
      goal = 5L + random.nextInt(random.nextInt(6) == 0 ? 900 : 40);
      present().goals.add(goal);
    }

    TrueFlight present() {
      return flights.get(flights.size() - 1);
    }

    Advertiser terms() {
      return removed
          ? null
          : new Advertiser(
              id, 0, Advertiser.MAX_CAPACITY, start, end, paused, "", 5, goal, reservation, 0);
    }

    void edit(long now, Random random) {
      long midnight = (now / DAY + 1) * DAY;
      switch (random.nextInt(8)) {
        case 0 -> paused = !paused;
        case 1 -> removed = !removed;
        case 2 -> start = midnight < end ? Math.max(start, midnight) : start;
        case 3 -> end = Math.min(END, end + random.nextInt(20) * HOUR);
        case 4 -> present().goals.add(goal += random.nextInt(9));
        case 5 -> {
          reservation = reservation == null ? Reservation.EVEN : null;
          wasAlwaysReserved = false;
        }
        default -> {
          if (present().assigned > 0) {
            // Only a reservation takes up a new flight in the middle of a period.
            long from = Math.max(end, now);
            flights.add(new TrueFlight());
            begin(wasAlwaysReserved ? from : (from / DAY + 1) * DAY, random);
            end = Math.max(start + HOUR, Math.min(END, end));
          }
        }
      }
    }
  }

  private static final class Run implements MarketListener {
    final Map<String, EditedOrder> orders = new TreeMap<>();
    final List<MetricsV4> records = new ArrayList<>();
    final RosterHistory history;

    Run(long seed) {
      Random random = new Random(seed);
      IntStream.range(0, 4).forEach(n -> orders.put("o" + n, new EditedOrder("o" + n, random)));
      List<Advertiser> first = roster();
      MarketRules rules =
          new MarketRules(
              new Strategy(Policy.GREEDY, 1),
              new Periods(Duration.ofDays(1), ZoneOffset.UTC),
              Duration.ofHours(6),
              Duration.ZERO);
      Market market = new Market(rules, name -> roster(), name -> Long.MIN_VALUE);
      Segment segment = market.newSegment("s");
      List<RosterHistory.Version> changes = new ArrayList<>();
      for (long time = START + 60_000; time < END; time += HOUR / 12) {
        if (time < LAST_CHANGE && random.nextInt(100) == 0) {
          EditedOrder order = orders.get("o" + random.nextInt(orders.size()));
          Advertiser before = order.terms();
          if (before == null) {
            order.removed = false;
          } else {
            order.edit(time, random);
          }
          changes.add(new RosterHistory.Version(time, "s", order.id, order.terms()));
          market.rosterChanged(segment, new RosterChange(order.id, before, order.terms()));
        }
        market.decide(segment, new Offer("i" + time, time, 0.01), time - 1, this);
        market.advance(segment, time, this);
      }
      market.advance(segment, Long.MAX_VALUE, this);
      history = RosterHistory.of(Map.of("s", first), changes);
    }

    List<Advertiser> roster() {
      return Stream.concat(
              Stream.of(new Advertiser("keeps periods open", 1e-9, 1)),
              orders.values().stream().map(EditedOrder::terms).filter(Objects::nonNull))
          .toList();
    }

    /** The statuses of the edited orders that are still on the roster. */
    List<OrderStatus> statuses(RosterHistory known) {
      OrderBook book = new OrderBook(known, ZoneOffset.UTC, OrderBook.Source.REPLAY);
      records.forEach(book::add);
      return book.statuses().stream()
          .filter(status -> status.terms() != null && orders.containsKey(status.order().id))
          .toList();
    }

    @Override
    public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {
      if (orders.containsKey(assignment.advertiser())) {
        orders.get(assignment.advertiser()).present().assigned++;
      }
    }

    @Override
    public void disposed(Instance instance, long sequence, DisposeEvent event) {}

    @Override
    public void passed(Instance instance, Offer offer, Pass reason) {}

    @Override
    public void measured(Measurement measurement) {
      records.add(MetricsRecords.of(measurement));
    }
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("admatch.seeds", 100));
  }

  private static boolean wasDeliveredInFull(EditedOrder order) {
    return order.flights.stream().allMatch(flight -> flight.assigned >= flight.goals.last());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachStateAndCountIsThatOfATrueFlight(long seed) {
    Run run = new Run(seed);

    assertThat(run.statuses(run.history))
        .allSatisfy(
            status -> {
              EditedOrder order = run.orders.get(status.order().id);
              assertThat(order.flights)
                  .anySatisfy(
                      flight -> {
                        assertThat(status.delivered()).isEqualTo(flight.assigned);
                        assertThat(flight.goals).contains(status.goal());
                      });
              assertThat(status.state())
                  .isEqualTo(
                      status.delivered() < status.goal()
                          ? OrderStatus.State.SHORT
                          : OrderStatus.State.IN_FULL);
              if (wasDeliveredInFull(order)) {
                assertThat(status.state()).isEqualTo(OrderStatus.State.IN_FULL);
              } else if (order.flights.stream()
                  .anyMatch(
                      flight -> flight.assigned > 0 && flight.assigned < flight.goals.first())) {
                assertThat(status.state()).isEqualTo(OrderStatus.State.SHORT);
              }
            });
  }

  /**
   * A report from a roster file knows of no change. It can then tell flights apart only by a
   * reservation's count.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void theLastRosterAloneCallsNoOrderShortThatWasDeliveredInFull(long seed) {
    Run run = new Run(seed);

    assertThat(run.statuses(RosterHistory.of(run.history.latest())))
        .allSatisfy(
            status -> {
              EditedOrder order = run.orders.get(status.order().id);
              boolean canBeTold = order.wasAlwaysReserved || order.flights.size() == 1;
              assertThat(canBeTold && wasDeliveredInFull(order) && status.state().needsAttention())
                  .isFalse();
            });
  }
}
