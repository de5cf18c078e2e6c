package io.admatch.benchmarks;

import io.admatch.core.Advertiser;
import io.admatch.core.Strategy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The paper's rule as written: visit each machine in turn, and take a logarithm at each. */
final class LiteralScan {
  private LiteralScan() {}

  /** Keeps no ids and no optimum, so it does less than the core it is compared with. */
  static double value(List<Advertiser> roster, double[] weights) {
    double[] speeds =
        roster.stream()
            .sorted(Comparator.comparingDouble(advertiser -> -advertiser.valuePerClick()))
            .flatMapToDouble(a -> DoubleStream.generate(a::valuePerClick).limit(a.capacity()))
            .toArray();
    double[] offsets = new Random(1).doubles(speeds.length).toArray();
    double[] intervals = new double[speeds.length];
    double[] held = new double[speeds.length];
    Arrays.fill(intervals, Double.NEGATIVE_INFINITY);
    double logBase = StrictMath.log(Strategy.DEFAULT_BASE);
    for (double weight : weights) {
      for (int machine = 0; machine < speeds.length; machine++) {
        double interval = Math.ceil(StrictMath.log(weight) / logBase - offsets[machine]);
        if (interval > intervals[machine]) {
          intervals[machine] = interval;
          held[machine] = weight;
          break;
        }
      }
    }
    return IntStream.range(0, speeds.length).mapToDouble(i -> speeds[i] * held[i]).sum();
  }
}
