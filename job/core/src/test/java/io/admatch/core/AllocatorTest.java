package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllocatorTest {
  private static final Instance DAY = new Instance("sports", 0, 86_400_000);

  @Test
  void theDocumentedExample() {
    var allocator =
        new Allocator(
            new Instance("sports", 0, 86_400_000),
            new Strategy(Policy.DOUBLING, 1),
            List.of(new Advertiser("acme", 2.0, 1), new Advertiser("bolt", 1.0, 2)));

    assertThat(allocator.offer("i1", 0, 0.01)).isEqualTo(new Assignment("acme", 0.02, null));
    assertThat(allocator.offer("i2", 1000, 0.5).disposed().impressionId()).isEqualTo("i1");
    assertThat(allocator.offer("i3", 2000, 0)).isNull();
    assertThat(allocator.value() / allocator.optimum()).isCloseTo(1 / 1.01, within(1e-12));
  }

  /** These tests run in a 256 MB heap. */
  @ParameterizedTest
  @EnumSource(Policy.class)
  void theLargestValuesAndCapacitiesCostOnlyWhatIsUsed(Policy policy) {
    List<Advertiser> roster =
        IntStream.range(0, 5).mapToObj(a -> new Advertiser("a" + a, 1e100, 1_000_000_000)).toList();
    Allocator allocator = new Allocator(DAY, new Strategy(policy, 1), roster);
    for (int i = 0; i < 1000; i++) {
      assertThat(allocator.offer("i" + i, 0, 1e100)).isNotNull();
    }
    assertThat(allocator.value()).isCloseTo(1e203, withinPercentage(1e-9));
    assertThat(allocator.optimum()).isCloseTo(1e203, withinPercentage(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY, 1.1e100})
  void refusesAWeightOutOfRange(double weight) {
    Allocator allocator = new Allocator(DAY, new Strategy(Policy.GREEDY, 0), List.of());
    assertThatThrownBy(() -> allocator.offer("i", 0, weight))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("weight");
  }

  @Test
  void refusesABadRosterOrBase() {
    Advertiser acme = new Advertiser("acme", 1, 1);
    assertThatThrownBy(
            () -> new Allocator(DAY, new Strategy(Policy.GREEDY, 0), List.of(acme, acme)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("acme");
    assertThatThrownBy(() -> new Advertiser("a", 0, 1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("value per click");
    assertThatThrownBy(() -> new Advertiser("a", 1, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("capacity");
    assertThatThrownBy(() -> new Strategy(Policy.DOUBLING, 2.7, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("base");
  }

  @ParameterizedTest
  @CsvSource({
    "DOUBLING, 1, 0.566436",
    "GREEDY, 9, 0.5",
    "EXPONENTIAL, 1, 0.5",
    "EXPONENTIAL, 3, 0.578125",
    "ADAPTIVE, 2, 0.566436",
    "ADAPTIVE, 3, 0.5664"
  })
  void statesEachGuarantee(Policy policy, int smallestCapacity, double expected) {
    assertThat(new Strategy(policy, 0).guarantee(smallestCapacity))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void theDocumentedOffer() {
    var allocator =
        new Allocator(
            DAY, new Strategy(Policy.DOUBLING, 1), List.of(new Advertiser("acme", 2.0, 1)));
    allocator.updateRoster(
        List.of(new Advertiser("skyline", 0, 2, 0, 86_400_000, false, "slot=top", 8, 0)));
    assertThat(
            allocator
                .offer(new Offer("i2", 0, 0.002, 2.0, Map.of("slot", List.of("top")), null))
                .value())
        .isEqualTo(0.008);
  }
}
