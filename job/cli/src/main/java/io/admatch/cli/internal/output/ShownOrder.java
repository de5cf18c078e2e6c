package io.admatch.cli.internal.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.admatch.cli.internal.billing.CoveredTime;
import io.admatch.cli.internal.billing.DeliveryTimes;
import io.admatch.cli.internal.billing.Funnel;
import io.admatch.cli.internal.billing.OrderStatus;
import io.admatch.cli.internal.billing.OrderTotals;
import io.admatch.cli.internal.billing.PlanHistory;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.values.Texts;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One order's table row and charts, as the report's script gets them in JSON.
 *
 * @param limit the capacity for each period of an order that has no goal
 * @param days for each day, or run of days: its end in local minutes from 1970, and the impressions
 *     delivered and due by then
 * @param hours for each hour of the day: the impressions that the order was assigned, and those
 *     that it matched
 * @param plan for each day to come: its start in local minutes from 1970, and the impressions
 *     planned
 * @param rivals the reservations that take most of the matches of an order that is still running
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ShownOrder(
    String id,
    String segment,
    String flight,
    String state,
    boolean attention,
    @Nullable Long goal,
    @Nullable Integer limit,
    long delivered,
    @Nullable Long due,
    @Nullable Long outlook,
    String amount,
    @Nullable String provisional,
    String cause,
    List<List<Long>> days,
    List<List<Long>> hours,
    @Nullable List<List<Long>> plan,
    @Nullable List<String> rivals,
    @Nullable Funnel funnel) {
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);

  static ShownOrder of(
      OrderStatus status, CoveredTime coveredTime, ZoneId zone, boolean hasCharts) {
    OrderTotals order = status.order();
    Advertiser terms = status.judgedTerms();
    // The charts' data are those of the roster's flight.
    boolean isOfRostersFlight = status.earlierFlight() == null;
    DeliveryTimes times = hasCharts && isOfRostersFlight ? order.times() : null;
    PlanHistory plan = order.plan();
    boolean isRunning =
        plan != null
            && isOfRostersFlight
            && terms != null
            && !terms.paused()
            && terms.end() > coveredTime.end()
            && status.state() != OrderStatus.State.IN_FULL;
    return new ShownOrder(
        Texts.printable(order.id, Tables.LONGEST_NAME),
        Texts.printable(order.segment, Tables.LONGEST_NAME),
        terms == null ? "" : datesOf(terms, zone),
        status.state().toString(),
        status.state().needsAttention(),
        status.goal(),
        status.goal() != null || terms == null || terms.capacity() == Advertiser.MAX_CAPACITY
            ? null
            : terms.capacity(),
        status.delivered(),
        status.due(),
        status.outlook(),
        Figures.money(order.amount()),
        order.provisional() > 0 ? Figures.money(order.provisional()) : null,
        status.cause(),
        times == null ? List.of() : days(status, times, coveredTime, zone),
        times == null
            ? List.of()
            : IntStream.range(0, times.servedByHour().length)
                .mapToObj(hour -> List.of(times.servedByHour()[hour], times.matchedByHour()[hour]))
                .toList(),
        isRunning && hasCharts ? plannedDays(requireNonNull(plan), coveredTime, zone) : null,
        isRunning
            ? requireNonNull(plan).latestRivals().stream()
                .map(id -> Texts.printable(id, Tables.LONGEST_NAME))
                .toList()
            : null,
        order.funnel());
  }

  /** The first and last day of an order, as in "2 Mar 2026 to 8 Mar 2026". */
  private static String datesOf(Advertiser terms, ZoneId zone) {
    boolean hasStart = terms.start() != Long.MIN_VALUE;
    String first = hasStart ? DAY.format(Instant.ofEpochMilli(terms.start()).atZone(zone)) : "";
    if (terms.end() == Long.MAX_VALUE) {
      return hasStart ? "from " + first : "";
    }
    String last = DAY.format(Instant.ofEpochMilli(terms.end() - 1).atZone(zone));
    return first.equals(last) ? last : hasStart ? first + " to " + last : "until " + last;
  }

  private static List<List<Long>> plannedDays(
      PlanHistory plan, CoveredTime coveredTime, ZoneId zone) {
    List<List<Long>> days = new ArrayList<>();
    plan.days()
        .forEach(
            (day, impressions) -> {
              if (day.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli()
                  > coveredTime.end()) {
                days.add(
                    List.of(
                        ChartLine.minutes(day.atStartOfDay(zone).toInstant().toEpochMilli(), zone),
                        impressions));
              }
            });
    return days;
  }

  private static List<List<Long>> days(
      OrderStatus status, DeliveryTimes times, CoveredTime coveredTime, ZoneId zone) {
    Advertiser terms = status.terms();
    long last = Math.min(coveredTime.end(), terms == null ? Long.MAX_VALUE : terms.end());
    // A reservation's count may have begun before the records.
    long delivered = Math.max(0, status.delivered() - LongStream.of(times.credited()).sum());
    long[] paced = times.dueSoFar();
    long first = Math.max(startOf(times, 0, zone), terms == null ? Long.MIN_VALUE : terms.start());
    List<List<Long>> days =
        new ArrayList<>(List.of(List.of(ChartLine.minutes(first, zone), delivered, delivered)));
    for (int step = 0;
        step < times.credited().length && startOf(times, step, zone) < last;
        step++) {
      long end = Math.min(last, startOf(times, step + 1, zone));
      delivered += times.credited()[step];
      long due =
          status.isPaced() || status.due() == null
              ? paced[step]
              : coveredTime.due(requireNonNull(terms), end);
      days.add(List.of(ChartLine.minutes(end, zone), delivered, due));
    }
    List<Long> now =
        List.of(
            ChartLine.minutes(Math.max(first, last), zone),
            status.delivered(),
            requireNonNullElse(status.due(), 0L));
    days.removeIf(day -> day.get(0).equals(now.get(0)));
    days.add(now);
    return days;
  }

  private static long startOf(DeliveryTimes times, int step, ZoneId zone) {
    return times.dayOf(step).atStartOfDay(zone).toInstant().toEpochMilli();
  }
}
