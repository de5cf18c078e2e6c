package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The adaptive policy's second day, on traffic that does and does not repeat the first. */
class ForecastTest {
  private static final int SIZE = 20_000;

  /** Each with the least by which adaptive must beat greedy on average. */
  enum Day {
    STEADY(0.01),
    DOUBLED(0.01),
    HALVED(0.01),
    DRIFTING_UP(0.005),
    DRIFTING_DOWN(0.005),
    COLLAPSING(-0.01),
    ASCENDING(-0.005),
    DESCENDING(-0.01);

    final double lead;

    Day(double lead) {
      this.lead = lead;
    }

    double[] weights(Random random, double spread, int day) {
      int size = day == 0 ? SIZE : this == DOUBLED ? 2 * SIZE : this == HALVED ? SIZE / 2 : SIZE;
      double[] weights = new double[size];
      for (int i = 0; i < size; i++) {
        double time = day + (double) i / size;
        double level =
            switch (this) {
              case DRIFTING_UP -> time;
              case DRIFTING_DOWN -> -time;
              case COLLAPSING -> time > 1.4 ? -2 : 0;
              default -> 0;
            };
        weights[i] = 0.001 * Math.exp(spread * (level + random.nextGaussian()));
      }
      if (day == 1 && (this == ASCENDING || this == DESCENDING)) {
        double sign = this == ASCENDING ? 1 : -1;
        return Arrays.stream(weights).map(w -> sign * w).sorted().map(w -> sign * w).toArray();
      }
      return weights;
    }
  }

  @ParameterizedTest
  @EnumSource(Day.class)
  void beatsGreedyWhereItCanAndStaysCloseWhereItCannot(Day kind) {
    Random random = new Random(11);
    DoubleSummaryStatistics leads = new DoubleSummaryStatistics();
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    for (double spread : new double[] {0.4, 1.2}) {
      for (int capacity : new int[] {10, 80, 600}) {
        List<Advertiser> roster =
            IntStream.range(0, 16)
                .mapToObj(
                    a -> new Advertiser("a" + a, Math.exp(0.8 * random.nextGaussian()), capacity))
                .toList();
        double[] first = kind.weights(random, spread, 0);
        double[] second = kind.weights(random, spread, 1);
        TrafficHistory history = play(Policy.ADAPTIVE, roster, first, null).history();
        Allocator adaptive = play(Policy.ADAPTIVE, roster, second, history);
        Allocator greedy = play(Policy.GREEDY, roster, second, null);
        shares.accept(adaptive.value() / adaptive.optimum());
        leads.accept((adaptive.value() - greedy.value()) / greedy.optimum());
      }
    }
    // The table in docs/policies.md.
    System.out.printf(
        "%s: adaptive %.3f, greedy %.3f, least lead %.3f%n",
        kind, shares.getAverage(), shares.getAverage() - leads.getAverage(), leads.getMin());
    assertThat(leads.getAverage()).isGreaterThan(kind.lead);
    assertThat(leads.getMin()).isGreaterThan(-0.02);
  }

  private static Allocator play(
      Policy policy, List<Advertiser> roster, double[] weights, TrafficHistory history) {
    Allocator allocator =
        new Allocator(Scenario.INSTANCE, new Strategy(policy, 1), roster, history);
    for (int i = 0; i < weights.length; i++) {
      allocator.offer(
          "i", Scenario.INSTANCE.start() + Scenario.DAY * i / weights.length, weights[i]);
    }
    return allocator;
  }
}
