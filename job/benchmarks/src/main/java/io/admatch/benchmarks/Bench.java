package io.admatch.benchmarks;

import io.admatch.cli.internal.terminal.Figures;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes alternating measurements, and prints them. */
record Bench(int repeats, boolean quick, PrintWriter out) {

  /** One figure's repeats, in the order taken. */
  record Series(String name, List<Double> values) {
    double median() {
      List<Double> sorted = values.stream().sorted().toList();
      return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    @Override
    public String toString() {
      return "%s (%s to %s)"
          .formatted(
              figure(median()), figure(Collections.min(values)), figure(Collections.max(values)));
    }
  }

  /** One thing to measure. */
  record Variant(String name, Callable<Double> measure) {}

  static String figure(double value) {
    return value >= 100 ? Figures.count(Math.round(value)) : Figures.fixed(value, 2);
  }

  /** A full-size count, or a token one for a quick run. */
  int size(int full) {
    return quick ? Math.max(1, full / 1000) : full;
  }

  void heading(String text) {
    out.println();
    out.println(text);
  }

  /**
   * Measures each variant in turn, round after round, so that the machine's moods hit all alike.
   *
   * @param warmUp whether to discard a first round
   */
  List<Series> alternate(boolean warmUp, Variant... variants) throws Exception {
    List<Series> all =
        Stream.of(variants).map(v -> new Series(v.name(), new ArrayList<>())).toList();
    for (int round = warmUp && !quick ? -1 : 0; round < repeats; round++) {
      for (int i = 0; i < variants.length; i++) {
        System.gc();
        double value = variants[i].measure().call();
        if (round >= 0) {
          all.get(i).values().add(value);
        }
      }
    }
    all.forEach(this::print);
    return all;
  }

  void print(Series series) {
    out.printf("  %-44s %s%n", series.name(), series);
  }

  /** Prints the ratio of two series, taken round by round. */
  void ratio(Series figure, Series baseline) {
    List<Double> ratios =
        IntStream.range(0, repeats)
            .mapToObj(round -> figure.values().get(round) / baseline.values().get(round))
            .toList();
    out.printf("  => %s / %s = %s%n", figure.name(), baseline.name(), new Series("", ratios));
  }
}
