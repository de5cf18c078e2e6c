package io.admatch.core;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** A roster and weights, with many ties and extremes. */
record Scenario(List<Advertiser> roster, List<Double> weights) {
  static final long DAY = 86_400_000;
  static final Instance INSTANCE = new Instance("sports", 1772409600000L, 1772409600000L + DAY);

  static Arbitrary<Scenario> of(int advertisers, int minCapacity, int maxCapacity, int weights) {
    Arbitrary<Double> value =
        Arbitraries.oneOf(Arbitraries.of(1.0, 2.0), magnitudes(3).filter(v -> v > 0));
    Arbitrary<Advertiser> advertiser =
        Combinators.combine(
                Arbitraries.strings().withCharRange('a', 'z').ofLength(2),
                value,
                Arbitraries.integers().between(minCapacity, maxCapacity))
            .as(Advertiser::new);
    Arbitrary<Double> weight =
        Arbitraries.frequencyOf(
            Tuple.of(40, magnitudes(4)),
            Tuple.of(10, Arbitraries.of(0.0, 0.25, 1.0, 3.0)),
            Tuple.of(1, Arbitraries.of(Double.MIN_VALUE, 1e-310, 1e-200)));
    return Combinators.combine(
            advertiser.list().uniqueElements(Advertiser::id).ofMinSize(1).ofMaxSize(advertisers),
            weight.list().ofMaxSize(weights).withSizeDistribution(RandomDistribution.uniform()))
        .as(Scenario::new);
  }

  private static Arbitrary<Double> magnitudes(int span) {
    return Arbitraries.integers()
        .between(-1_000_000, 1_000_000)
        .withDistribution(RandomDistribution.uniform())
        .map(exponent -> Math.exp(span * exponent / 1e6));
  }

  List<Advertiser> ranked() {
    return roster.stream()
        .sorted(
            Comparator.comparingDouble(Advertiser::valuePerClick)
                .reversed()
                .thenComparing(Advertiser::id))
        .toList();
  }

  /** Spreads the impressions evenly over the period. Ids vary in length and script. */
  Offer offer(int index) {
    return new Offer(
        id(index), INSTANCE.start() + DAY * index / weights.size(), weights.get(index));
  }

  Assignment offer(Allocator allocator, int index) {
    return allocator.offer(offer(index));
  }

  static String id(int index) {
    return "i" + "é".repeat(index % 7 == 0 ? index % 40 : 0) + index;
  }

  TrafficHistory history(Policy policy, long seed) {
    Allocator yesterday = new Allocator(INSTANCE, new Strategy(policy, seed), roster);
    IntStream.range(0, weights.size()).forEach(i -> offer(yesterday, i));
    return yesterday.history();
  }

  Allocator allocator(Policy policy, long seed) {
    return new Allocator(INSTANCE, new Strategy(policy, seed), roster, history(policy, seed));
  }
}
