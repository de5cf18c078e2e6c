package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of a flight's capacity, over ten days. */
class FlightsTest {
  private static final long DAY = Scenario.DAY;

  private final Flights flights = new Flights();
  private final Map<Integer, Allocator> days = new TreeMap<>();
  private Advertiser order = order(1000, 0, 10);

  private static Advertiser order(long goal, double firstDay, double endDay) {
    return new Advertiser(
        "a",
        1,
        Advertiser.MAX_CAPACITY,
        (long) (firstDay * DAY),
        (long) (endDay * DAY),
        false,
        "",
        0,
        goal);
  }

  private void traffic(int day, int impressions) {
    Allocator allocator =
        days.computeIfAbsent(
            day,
            d ->
                new Allocator(
                    new Instance("s", d * DAY, (d + 1) * DAY),
                    new Strategy(Policy.GREEDY, 0),
                    List.of(order),
                    null,
                    flights));
    for (int i = 0; i < impressions; i++) {
      allocator.offer("i", (day + 1) * DAY - 1, 1 + i);
    }
  }

  private List<Long> credited() {
    return days.values().stream().map(day -> day.deliveries().get(0).credited()).toList();
  }

  @Test
  void ampleTrafficIsSpreadEvenlyOverTheFlightsTime() {
    order = order(950, 0.5, 10);
    IntStream.range(0, 10).forEach(day -> traffic(day, 300));
    assertThat(credited())
        .startsWith(50L)
        .endsWith(100L, 100L, 100L, 100L, 100L, 100L, 100L, 100L, 100L);
  }

  @Test
  void aThinDayIsMadeUpFromTheNextButOneAndAnEmptyDayAtOnce() {
    traffic(0, 20);
    IntStream.of(1, 2, 3, 4, 6, 7, 8, 9).forEach(day -> traffic(day, 300));
    assertThat(credited()).containsExactly(20L, 100L, 110L, 110L, 110L, 138L, 138L, 137L, 137L);
  }

  @Test
  void aPeriodThatIsStillOpenCountsAtItsFullCapacity() {
    traffic(0, 1);
    traffic(1, 300);
    traffic(0, 300);
    assertThat(credited()).containsExactly(100L, 100L);
  }

  @Test
  void anAssignmentBeyondTheGoalIsRefusedButAReplacementIsNot() {
    traffic(0, 1);
    traffic(9, 2000);
    traffic(0, 300);
    assertThat(credited()).containsExactly(1L, 999L);
    assertThat(days.get(0).rosterChanged()).isTrue();
    assertThat(days.get(9).offer("heavy", 9 * DAY, 1e9).disposed()).isNotNull();
  }

  @Test
  void aLoweredGoalEndsTheDeliveryAnExtensionGoesOnAndANewFlightStartsAfresh() {
    traffic(0, 300);
    order = order(60, 0, 10);
    traffic(1, 300);
    order = order(200, 0, 12);
    traffic(11, 300);
    order = order(70, 12, 13);
    traffic(12, 300);
    assertThat(credited()).containsExactly(100L, 0L, 100L, 70L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFlightAfterOneThatWasEndedEarlyStartsAfresh(boolean withinAPeriod) {
    traffic(0, 300);
    order = order(1000, 0, 1);
    if (withinAPeriod) {
      days.get(0).updateRoster(List.of(order));
    } else {
      traffic(1, 300);
      days.remove(1);
    }
    order = order(70, 2, 3);
    traffic(2, 300);
    assertThat(credited()).containsExactly(100L, 70L);
  }

  @Property(seed = "1", tries = 200)
  void theGoalIsNeverExceededInAnySequenceOfTimestamps(@ForAll long seed) {
    Random random = new Random(seed);
    FlightsTest run = new FlightsTest();
    long highestGoal = 0;
    for (int step = 0; step < 60; step++) {
      if (step % 20 == 0) {
        run.order = order(1 + random.nextInt(1000), 0, 10);
        highestGoal = Math.max(highestGoal, run.order.flightCapacity());
        run.days.values().forEach(day -> day.updateRoster(List.of(run.order)));
      }
      run.traffic(random.nextInt(10), random.nextInt(80));
      assertThat(run.credited().stream().mapToLong(Long::longValue).sum())
          .isLessThanOrEqualTo(highestGoal);
    }
  }
}
