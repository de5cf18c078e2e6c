package io.admatch.cli.internal.billing;

import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the delivery plans in the metrics records have said of one order. */
public final class PlanHistory {
  private static final int MOST_RIVALS = 3;

  /** The order's entry in the latest PERIOD record that has one. */
  private @Nullable PlannedOrder latest;

  private List<String> latestRivals = List.of();

  /** Each record gives its first rival three points, its second two, and its third one. */
  private final Map<String, Long> pointsByRival = new HashMap<>(0);

  /** Takes in the order's entry of a record, which may be from before its present flight. */
  void add(MetricsV4 record, PlannedOrder entry, boolean isOfItsFlight) {
    latest = record.getScope() == Scope.PERIOD ? entry : latest;
    latestRivals = entry.getRivals();
    for (int place = 0; isOfItsFlight && place < latestRivals.size(); place++) {
      pointsByRival.merge(latestRivals.get(place), (long) MOST_RIVALS - place, Long::sum);
    }
  }

  @Nullable Long outlook() {
    return latest == null ? null : latest.getOutlook();
  }

  /** The impressions that the latest plan gives the order on each day. */
  public SortedMap<LocalDate, Long> days() {
    SortedMap<LocalDate, Long> days = new TreeMap<>();
    if (latest != null) {
      LocalDate first = LocalDate.parse(latest.getFirstDay());
      latest.getDays().forEach(impressions -> days.put(first.plusDays(days.size()), impressions));
    }
    return days;
  }

  public List<String> latestRivals() {
    return latestRivals;
  }

  /** The rivals that were named most over the order's flight. */
  List<String> usualRivals() {
    return pointsByRival.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(MOST_RIVALS)
        .map(Map.Entry::getKey)
        .toList();
  }
}
