package io.admatch.cli.internal.run;

import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Beacon;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.pipeline.internal.allocate.Counters;
import io.admatch.schema.PassReason;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Prints what a live job has done since it started or last recovered, from its Flink accumulators.
 */
public record RunCounters(Map<String, Object> accumulators) {

  private Number get(String name) {
    return (Number) accumulators.getOrDefault(name, 0L);
  }

  private Map<String, Long> byReason(String total, Enum<?>[] reasons) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Enum<?> reason : reasons) {
      counts.put(reason.name(), get(Counters.name(total, reason)).longValue());
    }
    counts.values().removeIf(count -> count == 0);
    return counts;
  }

  public long impressions() {
    return get(Counters.IMPRESSIONS).longValue();
  }

  /** Says what the beacons have done, if there were any. */
  public Optional<String> beacons() {
    Map<String, Long> outcomes = byReason(Counters.BEACONS, Beacon.Outcome.values());
    return outcomes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Figures.count(Summary.sum(outcomes), "beacon")
                + Summary.reasons(outcomes)
                + (outcomes.containsKey(Beacon.Outcome.UNMATCHED.name())
                    ? ". An unmatched one is of an impression that was passed or is unknown, or is stamped outside the wait."
                    : ""));
  }

  public void print(boolean waitsForBeacons, PrintWriter out) {
    out.println(
        Summary.counts(
            get(Counters.ASSIGNMENTS).longValue(),
            get(Counters.DISPOSALS).longValue(),
            byReason(Counters.PASSES, PassReason.values())));
    beacons().ifPresent(out::println);
    // A resumed run also withdraws what an earlier run assigned, which says nothing of the beacons.
    if (waitsForBeacons
        && get(Counters.ASSIGNMENTS).longValue() > 0
        && get(Counters.DISPOSALS).longValue() > 0
        && get(Counters.name(Counters.BEACONS, Beacon.Outcome.CONFIRMED)).longValue() == 0) {
      out.println(Summary.NONE_CONFIRMED);
    }
    Map<String, Long> rejections = byReason(Counters.REJECTIONS, RejectionReason.values());
    if (!rejections.isEmpty()) {
      out.println(
          Figures.count(Summary.sum(rejections), "record")
              + " rejected"
              + Summary.reasons(rejections));
    }
    Yields gained =
        new Yields(
            get(Counters.VALUE).doubleValue(),
            get(Counters.EXCHANGE_VALUE).doubleValue(),
            get(Counters.EXCHANGE_ONLY).doubleValue(),
            get(Counters.OPTIMUM).doubleValue());
    boolean estimated = get(Counters.ESTIMATED_WINDOWS).longValue() > 0;
    out.println(
        "In the windows that closed, the yield rose by %s and the optimum by %s"
            .formatted(
                Figures.amount(gained.total()),
                Figures.about(estimated, Figures.amount(gained.optimum()))));
    if (gained.exchangeOnly() > 0) {
      out.println(
          "%s in those windows, with %s from the exchange"
              .formatted(
                  gained.isLoss()
                      ? "A loss against the exchange alone"
                      : "Lift " + Figures.about(estimated, Figures.lift(gained.lift())),
                  Figures.amount(gained.exchangeValue())));
    }
  }
}
