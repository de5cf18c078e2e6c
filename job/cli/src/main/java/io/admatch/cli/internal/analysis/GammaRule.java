package io.admatch.cli.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rule at the end of the paper's section 2, for one fast machine and equal slow ones. A job
 * replaces the fast machine's only if it is over 1 + γ times as large, and otherwise goes to the
 * slow machine with the smallest job.
 */
record GammaRule(HardInstance machines, double gamma) {
  private static final double MARGIN = 1e-9;

  /** Finds the rule whose γ gives the highest ratio on its own worst input. */
  static GammaRule best(HardInstance machines) {
    return IntStream.rangeClosed(10, 100)
        .mapToObj(step -> new GammaRule(machines, step * 0.005))
        .max(Comparator.comparingDouble(GammaRule::worstRatio))
        .orElseThrow();
  }

  double ratio(List<Double> jobs) {
    double onFast = 0;
    PriorityQueue<Double> onSlow = new PriorityQueue<>();
    for (double job : jobs) {
      if (job > (1 + gamma) * onFast) {
        onFast = job;
      } else {
        onSlow.add(job);
      }
      if (onSlow.size() > machines.slowMachines()) {
        onSlow.remove();
      }
    }
    double value =
        machines.fastSpeed() * onFast
            + machines.slowSpeed() * onSlow.stream().mapToDouble(job -> job).sum();
    List<Double> largest =
        jobs.stream()
            .sorted(Comparator.reverseOrder())
            .limit(machines.slowMachines() + 1L)
            .toList();
    double optimum =
        machines.fastSpeed() * largest.get(0)
            + machines.slowSpeed() * largest.stream().skip(1).mapToDouble(job -> job).sum();
    return value / optimum;
  }

  double worstRatio() {
    return ratio(worstInput().weights());
  }

  /**
   * The worst of the inputs that exploit the rule's two weaknesses. Each job is barely large enough
   * to replace the one before, which is then wasted, and the last job is barely too small.
   */
  HardInstance worstInput() {
    List<List<Double>> inputs = new ArrayList<>();
    for (int chain : new int[] {1, 2, 5, 20, 100, machines.slowMachines()}) {
      for (double growth : new double[] {1 + MARGIN, 1.05, 1.5}) {
        List<Double> jobs =
            DoubleStream.iterate(1, job -> job * (1 + gamma) * growth)
                .limit(Math.min(chain, (long) (200 / Math.log((1 + gamma) * growth))))
                .boxed()
                .toList();
        double last = jobs.get(jobs.size() - 1) * (1 + gamma) * (1 - MARGIN);
        for (int repeats : new int[] {0, 1, 2, machines.slowMachines()}) {
          inputs.add(
              Stream.concat(jobs.stream(), Collections.nCopies(repeats, last).stream()).toList());
        }
      }
    }
    return new HardInstance(
        "gamma-worst",
        machines.fastSpeed(),
        machines.slowSpeed(),
        machines.slowMachines(),
        Collections.min(inputs, Comparator.comparingDouble(this::ratio)));
  }
}
