package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One of the paper's hard inputs. It has one fast machine and some equal slow ones, each an order
 * of capacity 1, and a job (an impression) for each weight.
 */
public record HardInstance(
    String name, double fastSpeed, double slowSpeed, int slowMachines, List<Double> weights) {

  /**
   * Weights that rise in steps far finer than doubling's intervals. Doubling then ends up holding a
   * random fraction of the last weight, which shows that its guarantee is tight.
   */
  static HardInstance ramp() {
    return new HardInstance("ramp", 1, 0, 0, powers(1.002, 1500));
  }

  /** Section 2: each job gains as much on the fast machine as on an empty slow one. */
  static HardInstance greedyTrap(double epsilon) {
    int slow = (int) Math.round(1 / (epsilon * epsilon));
    // The slow machines are slightly slower than an exact tie, which rounding would break at
    // random.
    double slowSpeed = epsilon / 2 * (1 - 1e-9);
    return new HardInstance(
        "greedy-trap", 1, slowSpeed, slow, powers(1 / (1 - epsilon / 2), slow + 1));
  }

  /**
   * Section 4's recurrence, up to the first job that gains no more on the fast machine. The letters
   * are the paper's: no deterministic rule earns more than the share {@code a} of the optimum, and
   * the fast machine has speed {@code r}.
   *
   * @param delta a small positive number. The smaller it is, the longer the input, and the closer
   *     {@code a} comes to 0.618.
   */
  static HardInstance deterministicAdversary(double delta) {
    double numerator = 1 + Math.sqrt(5 + 12 * delta + 4 * delta * delta);
    double a = numerator / (3 + Math.sqrt(5) + 2 * delta);
    double r = numerator / (3 - Math.sqrt(5) + 2 * delta);
    double before = 1;
    double last = (r - a) / (a * r - 1);
    List<Double> weights = new ArrayList<>(List.of(before, last));
    while (last / before > r / (r - 1)) {
      double next = ((a + 1) * (r - 1) * last - r * before) / (a * r - 1);
      weights.add(next);
      before = last;
      last = next;
    }
    return new HardInstance("deterministic-" + delta, r, 1, weights.size() - 1, weights);
  }

  /** Section 5: jobs 2, 4, …, 2ⁿ. The input ends after job i with a chance in proportion to 2⁻ⁱ. */
  static HardInstance randomizedAdversary(int jobs) {
    return new HardInstance("randomized-" + jobs, 1, 0.25, jobs, powers(2, jobs));
  }

  private static List<Double> powers(double base, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> StrictMath.pow(base, i)).toList();
  }

  public List<Advertiser> orders() {
    List<Advertiser> orders = new ArrayList<>(List.of(new Advertiser("fast", fastSpeed, 1)));
    for (int i = 1; i <= slowMachines; i++) {
      orders.add(new Advertiser("slow-" + i, slowSpeed, 1));
    }
    return orders;
  }

  public List<Input.Impression> impressions() {
    return IntStream.range(0, weights.size())
        .mapToObj(
            i ->
                new Input.Impression(
                    "job-" + (i + 1), name, GeneratedTraffic.START + 1000L * i, weights.get(i)))
        .toList();
  }

  /** The value after each job, as a mean over seeds from 0. */
  double[] values(Policy policy, int seeds) {
    return play(policy, seeds, Allocator::value);
  }

  /** The optimum after each job. */
  double[] optima() {
    return play(Policy.GREEDY, 1, Allocator::optimum);
  }

  private double[] play(Policy policy, int seeds, ToDoubleFunction<Allocator> measure) {
    Instance day =
        new Instance(
            name, GeneratedTraffic.START, GeneratedTraffic.START + Duration.ofDays(1).toMillis());
    List<Advertiser> orders = orders();
    List<Input.Impression> jobs = impressions();
    double[] means = new double[jobs.size()];
    for (int seed = 0; seed < seeds; seed++) {
      Allocator allocator = new Allocator(day, new Strategy(policy, seed), orders);
      for (int i = 0; i < means.length; i++) {
        allocator.offer(jobs.get(i).id(), jobs.get(i).timestamp(), jobs.get(i).weight());
        means[i] += measure.applyAsDouble(allocator) / seeds;
      }
    }
    return means;
  }
}
