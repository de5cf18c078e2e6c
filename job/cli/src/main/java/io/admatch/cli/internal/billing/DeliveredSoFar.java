package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.live.KafkaOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What each order had been credited towards its flight's goal, as of one time. */
public final class DeliveredSoFar {
  /** Stands for no knowledge: nothing had been delivered at the beginning of time. */
  public static final DeliveredSoFar UNKNOWN = new DeliveredSoFar(Long.MIN_VALUE, Map.of());

  private final long time;

  /** By segment and order id. */
  private final Map<List<String>, Long> delivered;

  private DeliveredSoFar(long time, Map<List<String>, Long> delivered) {
    this.time = time;
    this.delivered = delivered;
  }

  /**
   * Reads a live job's metrics of the periods that begin before a day.
   *
   * @param file the file to read, or null for the metrics topic
   */
  public static DeliveredSoFar read(
      @Nullable Path file,
      KafkaOptions kafka,
      Map<String, List<Advertiser>> roster,
      ZoneId zone,
      LocalDate day)
      throws IOException {
    OrderBook book = new OrderBook(RosterHistory.of(roster), zone, OrderBook.Source.LIVE_JOB);
    if (!new MetricsReader(null, day.minusDays(1), book::add, book).readAny(file, kafka)) {
      throw new UnusableInputException(
          "the metrics have no period that begins before %s, the forecast's first day. Give a later day with --from"
              .formatted(day));
    }
    List<OrderStatus> statuses = book.statuses();
    long time = book.coveredTime().end();
    if (time > day.atStartOfDay(zone).toInstant().toEpochMilli()) {
      throw new UnusableInputException(
          "a period of the metrics runs past the start of %s, the forecast's first day. Give the job's --zone, and a --from on which a period begins"
              .formatted(day));
    }
    Map<List<String>, Long> delivered = new HashMap<>();
    for (OrderStatus status : statuses) {
      if (status.order().hasRecords()) {
        delivered.put(
            List.of(status.order().segment, status.order().id), status.order().delivered());
      }
    }
    return new DeliveredSoFar(time, delivered);
  }

  /** The time of the counts in epoch milliseconds, or {@code Long.MIN_VALUE} if there are none. */
  public long time() {
    return time;
  }

  /** Whether an order was in flight at the time of the counts, and has none. */
  public boolean lacks(String segment, Advertiser order) {
    return order.start() < time
        && order.end() > time
        && !delivered.containsKey(List.of(segment, order.id()));
  }

  public long of(String segment, Advertiser order) {
    return delivered.getOrDefault(List.of(segment, order.id()), 0L);
  }
}
