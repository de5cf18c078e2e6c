package io.admatch.live;

import io.admatch.input.Fault;
import io.admatch.operator.Totals;
import io.admatch.results.Summary;
import io.admatch.schema.PassReason;
import io.admatch.terminal.Figures;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a live job has done since it started or last recovered. */
public record LiveTotals(Map<String, Object> accumulators) {

  private Number get(String name) {
    return (Number) accumulators.getOrDefault(name, 0L);
  }

  boolean isFinished() {
    return accumulators.containsKey(Totals.FINISHED);
  }

  /** Impressions decided, and records rejected. */
  public long read() {
    return get(Totals.IMPRESSIONS).longValue()
        + Summary.sum(byReason(Totals.REJECTIONS, Fault.values()));
  }

  private Map<String, Long> byReason(String total, Enum<?>[] reasons) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Enum<?> reason : reasons) {
      counts.put(reason.name(), get(Totals.name(total, reason)).longValue());
    }
    counts.values().removeIf(count -> count == 0);
    return counts;
  }

  public void print(PrintWriter out) {
    out.println(
        Summary.counts(
            get(Totals.ASSIGNMENTS).longValue(),
            get(Totals.DISPOSALS).longValue(),
            byReason(Totals.PASSES, PassReason.values())));
    Map<String, Long> rejections = byReason(Totals.REJECTIONS, Fault.values());
    if (!rejections.isEmpty()) {
      out.println(
          Figures.count(Summary.sum(rejections), "record")
              + " rejected"
              + Summary.reasons(rejections));
    }
    out.println(
        "In the windows that closed, value rose by %s and the optimum by %s"
            .formatted(
                Figures.amount(get(Totals.VALUE).doubleValue()),
                Figures.amount(get(Totals.OPTIMUM).doubleValue())));
  }
}
