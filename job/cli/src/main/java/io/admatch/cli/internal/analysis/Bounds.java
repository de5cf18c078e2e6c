package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Recomputes the paper's results for the {@code bounds} command. The paper's claims are quoted as
 * text, and every figure beside them is computed. In the paper's words, a job is an impression and
 * a machine is a slot.
 */
public final class Bounds {
  private static final int SEEDS = 400;
  private static final int RAMP_SEEDS = 100_000;

  private static final HardInstance RAMP = HardInstance.ramp();
  private static final HardInstance TRAP = HardInstance.greedyTrap(0.05);
  private static final List<Double> DELTAS = List.of(0.01, 0.001);
  private static final List<Integer> LENGTHS = List.of(40, 200);

  /** A computed figure beside what the paper says of it. */
  public record Finding(String result, String figure, double value, int places, String claim) {
    public String text() {
      return Figures.fixed(value, places);
    }
  }

  private final List<Finding> findings = new ArrayList<>();
  private String result = "";

  private Bounds() {}

  public static List<HardInstance> instances() {
    List<HardInstance> instances =
        new ArrayList<>(List.of(RAMP, TRAP, GammaRule.best(TRAP).worstInput()));
    DELTAS.forEach(delta -> instances.add(HardInstance.deterministicAdversary(delta)));
    LENGTHS.forEach(jobs -> instances.add(HardInstance.randomizedAdversary(jobs)));
    return instances;
  }

  public static List<Finding> compute() {
    Bounds bounds = new Bounds();
    bounds.guarantee();
    bounds.tightnessAndTrap();
    bounds.gammaRule();
    DELTAS.forEach(bounds::deterministicBound);
    LENGTHS.forEach(bounds::randomizedBound);
    return bounds.findings;
  }

  private void add(String figure, double value, int places, String claim) {
    findings.add(new Finding(result, figure, value, places, claim));
  }

  private void guarantee() {
    // The guarantee is the lesser of a rising and a falling curve, so it has one peak.
    double low = Math.E;
    double high = 10;
    while (high - low > 1e-9) {
      double third = (high - low) / 3;
      if (guaranteeAt(low + third) < guaranteeAt(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    result = "Guarantee of doubling";
    add("best c", low, 5, "3.55829");
    add("at the best c", guaranteeAt(low), 6, "0.5664");
    add("at c = e", guaranteeAt(Math.E), 6, "");
    for (double c : new double[] {3, 4, 5, 8}) {
      add("at c = " + (int) c, guaranteeAt(c), 6, "");
    }
  }

  private static double guaranteeAt(double c) {
    return new Strategy(Policy.DOUBLING, c, 0).guarantee(1);
  }

  private void tightnessAndTrap() {
    result = "It is tight";
    add("doubling, weights 1.002^i", finalShare(RAMP, Policy.DOUBLING, RAMP_SEEDS), 3, "0.5664");
    result = "Greedy trap, eps = 0.05";
    add("greedy", finalShare(TRAP, Policy.GREEDY, 1), 4, "at most 1/(2 - eps)");
    add("doubling", finalShare(TRAP, Policy.DOUBLING, SEEDS), 2, "at least 0.5664");
    add("planned", finalShare(TRAP, Policy.PLANNED, 1), 4, "");
  }

  private void gammaRule() {
    GammaRule rule = GammaRule.best(TRAP);
    result = "1 + gamma rule, same machines";
    add("best gamma", rule.gamma(), 3, "");
    add("on the greedy trap", rule.ratio(TRAP.weights()), 4, "above 0.5");
    add("on the worst input found", rule.worstRatio(), 4, "above 0.5");
  }

  private static double finalShare(HardInstance instance, Policy policy, int seeds) {
    int last = instance.weights().size() - 1;
    return instance.values(policy, seeds)[last] / instance.optima()[last];
  }

  private void deterministicBound(double delta) {
    HardInstance instance = HardInstance.deterministicAdversary(delta);
    double[] optima = instance.optima();
    result = "Deterministic bound, delta = " + delta;
    add("jobs", optima.length, 0, "");
    add(
        "worst prefix, best algorithm",
        bestDeterministic(instance, optima),
        6,
        "tends to 0.618034");
    for (Policy policy : Policy.values()) {
      double[] values = instance.values(policy, seedsFor(policy));
      double worst =
          IntStream.range(0, values.length).mapToDouble(i -> values[i] / optima[i]).min().orElse(1);
      add("worst prefix, " + policy, worst, seedsFor(policy) == 1 ? 6 : 2, "");
    }
  }

  /**
   * The best ratio that any deterministic algorithm can reach. The adversary stops as soon as a job
   * goes to a slow machine, or else at its last job.
   */
  private static double bestDeterministic(HardInstance instance, double[] optima) {
    double best = 0;
    double worstSoFar = 1;
    double onFast = 0;
    for (int i = 0; i < optima.length; i++) {
      double weight = instance.weights().get(i);
      best = Math.max(best, Math.min(worstSoFar, (onFast + weight) / optima[i]));
      onFast = instance.fastSpeed() * weight;
      worstSoFar = Math.min(worstSoFar, onFast / optima[i]);
    }
    return Math.max(best, worstSoFar);
  }

  private void randomizedBound(int jobs) {
    HardInstance instance = HardInstance.randomizedAdversary(jobs);
    double optimum = expectation(instance.optima());
    result = "Randomized bound, n = " + jobs;
    add("best algorithm", bestExpectation(instance) / optimum, 6, "tends to 0.8");
    for (Policy policy : Policy.values()) {
      double value = expectation(instance.values(policy, seedsFor(policy)));
      add(policy.toString(), value / optimum, seedsFor(policy) == 1 ? 6 : 2, "");
    }
  }

  /**
   * The expected value, up to a constant factor, when the input ends after job i with a chance in
   * proportion to 2⁻ⁱ.
   */
  private static double expectation(double[] afterEachJob) {
    return IntStream.range(0, afterEachJob.length)
        .mapToDouble(i -> Math.scalb(afterEachJob[i], -i))
        .sum();
  }

  /**
   * The best expected value of any algorithm, by dynamic programming over the last job on the fast
   * machine.
   */
  private static double bestExpectation(HardInstance instance) {
    List<Double> weights = instance.weights();
    Map<Double, Double> bestByFastWeight = new HashMap<>(Map.of(0.0, 0.0));
    for (int i = 0; i < weights.size(); i++) {
      double weight = weights.get(i);
      double chanceOfArriving = Math.scalb(2.0, -i) - Math.scalb(2.0, -weights.size());
      double ifFast =
          bestByFastWeight.entrySet().stream()
              .mapToDouble(so -> so.getValue() + chanceOfArriving * (weight - so.getKey()))
              .max()
              .orElseThrow();
      bestByFastWeight.replaceAll(
          (fast, best) -> best + chanceOfArriving * instance.slowSpeed() * weight);
      bestByFastWeight.put(weight, ifFast);
    }
    return Collections.max(bestByFastWeight.values());
  }

  private static int seedsFor(Policy policy) {
    return new Strategy(policy, 0).isRandomized(1) ? SEEDS : 1;
  }
}
