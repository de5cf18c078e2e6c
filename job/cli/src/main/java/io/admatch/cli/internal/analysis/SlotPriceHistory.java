package io.admatch.cli.internal.analysis;

import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Records how slot prices moved, for the report's charts. To bound the memory, it keeps only the
 * first few orders of the first segments, and thins out their points.
 */
public final class SlotPriceHistory {
  private static final int MOST_SEGMENTS = 200;
  private static final int MOST_ORDERS = 6;
  private static final int MOST_POINTS = 400;

  /** The slot prices by segment, order id and time. */
  private final Map<String, Map<String, NavigableMap<Long, Double>>> prices = new HashMap<>();

  void add(MetricsV4 window) {
    if (prices.size() == MOST_SEGMENTS && !prices.containsKey(window.getSegment())) {
      return;
    }
    for (AdvertiserTotalsV4 row : window.getAdvertisers()) {
      if (row.getSlotPrice() == null) {
        continue;
      }
      var ofSegment = prices.computeIfAbsent(window.getSegment(), segment -> new LinkedHashMap<>());
      if (ofSegment.size() < MOST_ORDERS || ofSegment.containsKey(row.getAdvertiser())) {
        add(
            ofSegment.computeIfAbsent(row.getAdvertiser(), id -> new TreeMap<>()),
            window.getEnd().toEpochMilli(),
            row.getSlotPrice());
      }
    }
  }

  private static void add(NavigableMap<Long, Double> series, long time, double price) {
    long step = series.isEmpty() ? 0 : (series.lastKey() - series.firstKey()) / (MOST_POINTS / 2);
    Long before = series.floorKey(time);
    if (before == null || time - before >= step) {
      series.put(time, price);
    }
    if (series.size() > MOST_POINTS) {
      long[] kept = {Long.MIN_VALUE / 2};
      series
          .keySet()
          .removeIf(
              at -> {
                boolean close = at - kept[0] < step;
                kept[0] = close ? kept[0] : at;
                return close;
              });
    }
  }

  /** A segment's slot prices by order id and time; empty if none were kept for it. */
  public Map<String, NavigableMap<Long, Double>> of(String segment) {
    return prices.getOrDefault(segment, Map.of());
  }
}
