package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.List;
import java.util.stream.Stream;

/**
 * The impressions that an order is to get on each of some days in a row.
 *
 * @param firstDay the first day in the job's zone, as an epoch day
 */
public record DailyDelivery(long firstDay, List<Long> impressions) {
  /** Leaves out the days before the given epoch day. */
  public DailyDelivery from(long day) {
    int skipped = (int) Math.max(0, Math.min(impressions.size(), day - firstDay));
    return new DailyDelivery(firstDay + skipped, impressions.subList(skipped, impressions.size()));
  }

  void write(ByteWriter out) {
    out.varLong(firstDay).varLong(impressions.size());
    impressions.forEach(out::varLong);
  }

  static DailyDelivery read(ByteReader in) {
    return new DailyDelivery(
        in.varLong(), Stream.generate(in::varLong).limit(in.length()).toList());
  }
}
