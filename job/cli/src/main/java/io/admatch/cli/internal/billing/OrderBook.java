package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds up metrics records into the totals and the status of each order, and into the invoice. The
 * caller must give whole records, once each. Only PERIOD records are billed. WINDOW records feed
 * the charts, and give provisional figures while their period is open. No record of a closed period
 * is kept.
 */
public final class OrderBook {
  /** Where the records come from. */
  public enum Source {
    REPLAY,
    /**
     * One of the many runs of {@code compare}. To save memory, orders with neither a goal nor
     * targeting are left out.
     */
    TRIAL,
    /** A live job, whose flights may have been given impressions before the first record. */
    LIVE_JOB
  }

  /** In a roster with more orders than this, only flights get a chart by the hour. */
  private static final int MOST_WITH_HOURS = 100_000;

  /** The most orders that the report's table shows. It shows the worst first. */
  public static final int MOST_SHOWN = 100_000;

  /** An order's totals before a period's first record. */
  private static final AdvertiserTotalsV4 EMPTY_ROW = new AdvertiserTotalsV4();

  private final RosterHistory history;
  private final ZoneId zone;
  private final Source source;
  private final boolean tracksAllOrders;
  private final boolean chartsAllHours;

  /** The orders' totals, by segment and order id. */
  private final Map<String, Map<String, OrderTotals>> orders = new TreeMap<>();

  /**
   * The segments of a huge roster that the report will not show. Their orders get invoice lines,
   * but no {@link OrderTotals}, which take hundreds of bytes each.
   */
  private final Set<String> invoiceOnlySegments = new HashSet<>();

  private long invoiceOnlyOrders;

  /** The periods that have not closed, by segment and period start. */
  private final Map<List<Object>, OpenWindows> open = new LinkedHashMap<>();

  private final Invoice invoice = new Invoice();
  private final CoveredTime.Builder periods = new CoveredTime.Builder();
  private long lastWindowEnd = Long.MIN_VALUE;
  private @Nullable List<OrderStatus> statuses;
  private @Nullable Map<String, List<OrderStatus>> statusesBySegment;

  public OrderBook(RosterHistory history, ZoneId zone, Source source) {
    Map<String, List<Advertiser>> roster = history.latest();
    this.history = history;
    this.zone = zone;
    this.source = source;
    this.tracksAllOrders = source != Source.TRIAL;
    this.chartsAllHours = roster.values().stream().mapToInt(List::size).sum() <= MOST_WITH_HOURS;
    long ordersWithTotals = 0;
    for (Map.Entry<String, List<Advertiser>> rows : new TreeMap<>(roster).entrySet()) {
      String segment = rows.getKey();
      if (source == Source.REPLAY
          && ordersWithTotals >= MOST_SHOWN
          && rows.getValue().stream().noneMatch(OrderBook::hasGoalOrTargeting)) {
        invoiceOnlySegments.add(segment);
        invoiceOnlyOrders += rows.getValue().size();
        continue;
      }
      for (Advertiser terms : rows.getValue()) {
        if (tracksAllOrders || hasGoalOrTargeting(terms)) {
          ordersWithTotals++;
          orders
              .computeIfAbsent(segment, name -> new HashMap<>())
              .put(terms.id(), newTotals(segment, terms.id(), terms));
        }
      }
    }
  }

  private OrderTotals newTotals(String segment, String id, @Nullable Advertiser terms) {
    List<RosterHistory.Version> versions = history.versionsOf(segment, id);
    return new OrderTotals(
        segment, id, terms, versions.size() < 2 ? List.of() : Flight.of(versions), invoice);
  }

  private static boolean hasGoalOrTargeting(Advertiser terms) {
    return terms.flightCapacity() > 0
        || terms.reservation() != null
        || !terms.requiredTags().isEmpty();
  }

  public void add(MetricsV4 record) {
    addPlan(record);
    if (record.getScope() == Scope.PERIOD) {
      addClosedPeriod(record);
      return;
    }
    lastWindowEnd = Math.max(lastWindowEnd, record.getEnd().toEpochMilli());
    if (invoiceOnlySegments.contains(record.getSegment())) {
      return;
    }
    OpenWindows windows = open.computeIfAbsent(keyOf(record), key -> new OpenWindows(record));
    // Charting the last window of each hour is enough, since every window carries the totals of its
    // period so far.
    if (!hourOf(windows.latest).equals(hourOf(record))) {
      chartLatestWindow(windows);
    }
    windows.add(record);
  }

  private void addPlan(MetricsV4 record) {
    if (record.getPlan() != null) {
      Map<String, OrderTotals> ofSegment = orders.getOrDefault(record.getSegment(), Map.of());
      for (PlannedOrder entry : record.getPlan()) {
        OrderTotals order = ofSegment.get(entry.getAdvertiser());
        if (order != null) {
          order.addPlan(record, entry);
        }
      }
    }
  }

  private static List<Object> keyOf(MetricsV4 record) {
    return List.of(record.getSegment(), record.getPeriodStart());
  }

  private ZonedDateTime hourOf(MetricsV4 window) {
    return window.getStart().atZone(zone).truncatedTo(ChronoUnit.HOURS);
  }

  private void addClosedPeriod(MetricsV4 period) {
    periods.add(period, period.getImpressions(), true);
    YearMonth month = YearMonth.from(period.getPeriodStart().atZone(zone));
    Map<String, OrderTotals> tracked = orders.getOrDefault(period.getSegment(), Map.of());
    if (tracksAllOrders || !tracked.isEmpty()) {
      invoice.add(
          period.getSegment(),
          month,
          chargesOf(period).stream()
              .filter(
                  charge -> tracksAllOrders || tracked.containsKey(charge.row().getAdvertiser()))
              .toList());
    }
    if (invoiceOnlySegments.contains(period.getSegment())) {
      return;
    }
    OpenWindows windows = open.remove(keyOf(period));
    if (windows != null) {
      chartLatestWindow(windows);
    }
    addToCharts(period, windows == null ? null : windows.lastCharted, 0);

    forEachRow(
        period,
        (order, row) -> {
          order.addToFunnel(row);
          order.addPeriod(period, row, period.getAssigned(), period.getPassed());
        });
  }

  /** What each order of a PERIOD record owes. */
  public List<Charge> chargesOf(MetricsV4 period) {
    return Charge.of(period, history);
  }

  /**
   * Adds a period from before the days that are billed. It is not invoiced, but counts towards the
   * flights that are still running at {@code billedFrom}.
   */
  public void addEarlierPeriod(MetricsV4 period, long billedFrom) {
    periods.add(period, period.getImpressions(), false);
    Map<String, OrderTotals> ofSegment = orders.getOrDefault(period.getSegment(), Map.of());
    for (AdvertiserTotalsV4 row : period.getAdvertisers()) {
      OrderTotals order = ofSegment.get(row.getAdvertiser());
      if (order != null
          && order.terms != null
          && order.isFlight()
          && order.terms.end() > billedFrom
          && order.belongsToGoal(period)) {
        order.timesFrom(dayOf(period)).addDay(dayOf(period), row, EMPTY_ROW);
        order.addPeriod(period, row, period.getAssigned(), period.getPassed());
      }
    }
  }

  private void chartLatestWindow(OpenWindows windows) {
    addToCharts(windows.latest, windows.lastCharted, windows.unchartedImpressions);
    windows.lastCharted = windows.latest;
    windows.unchartedImpressions = 0;
  }

  /**
   * Adds to each order's charts what it has gained between two records of one period.
   *
   * @param earlier the record that was last charted, or null if there was none
   * @param impressions the segment's impressions between the two records, or 0 to chart no hour
   */
  private void addToCharts(MetricsV4 record, @Nullable MetricsV4 earlier, long impressions) {
    if (!orders.containsKey(record.getSegment()) && !tracksAllOrders) {
      return;
    }
    Map<String, AdvertiserTotalsV4> rowsBefore = new HashMap<>();
    if (earlier != null) {
      earlier.getAdvertisers().forEach(row -> rowsBefore.put(row.getAdvertiser(), row));
    }
    long day = dayOf(record);
    int hour = hourOf(record).getHour();
    boolean fitsAnHour =
        impressions > 0
            && Duration.between(record.getStart(), record.getEnd()).compareTo(Duration.ofHours(1))
                <= 0;
    forEachRow(
        record,
        (order, row) -> {
          if (order.belongsToGoal(record)) {
            AdvertiserTotalsV4 before = rowsBefore.getOrDefault(order.id, EMPTY_ROW);
            DeliveryTimes times = order.timesFrom(day);
            times.addDay(day, row, before);
            if (fitsAnHour && (chartsAllHours || order.isFlight())) {
              times.addHour(hour, row, before, impressions);
            }
          }
        });
  }

  private long dayOf(MetricsV4 record) {
    return LocalDate.ofInstant(record.getEnd().minusMillis(1), zone).toEpochDay();
  }

  private void forEachRow(MetricsV4 record, BiConsumer<OrderTotals, AdvertiserTotalsV4> action) {
    String segment = record.getSegment();
    Map<String, OrderTotals> ofSegment =
        tracksAllOrders
            ? orders.computeIfAbsent(segment, name -> new HashMap<>())
            : orders.getOrDefault(segment, Map.of());
    if (ofSegment.isEmpty() && !tracksAllOrders) {
      return;
    }
    for (AdvertiserTotalsV4 row : record.getAdvertisers()) {
      OrderTotals order =
          tracksAllOrders
              ? ofSegment.computeIfAbsent(row.getAdvertiser(), id -> newTotals(segment, id, null))
              : ofSegment.get(row.getAdvertiser());
      if (order != null) {
        action.accept(order, row);
      }
    }
  }

  /**
   * The status of each order, the worst first. Call this only after the last record, because the
   * first call counts the open periods as they stand.
   */
  public List<OrderStatus> statuses() {
    if (statuses == null) {
      open.values().forEach(this::addProvisional);
      CoveredTime coveredTime = periods.build();
      statuses =
          allOrders()
              .map(
                  order ->
                      new OrderStatusRules(order, coveredTime, zone, source != Source.LIVE_JOB)
                          .status())
              .sorted(OrderStatus.WORST_FIRST)
              .toList();
    }
    return statuses;
  }

  /** The number of orders, with those that are only invoiced and so have no status. */
  public long size() {
    return statuses().size() + invoiceOnlyOrders;
  }

  /** The statuses of one segment's orders, or of all orders if the segment is null. */
  public List<OrderStatus> statuses(@Nullable String segment) {
    if (statusesBySegment == null) {
      statusesBySegment = statuses().stream().collect(groupingBy(status -> status.order().segment));
    }
    return segment == null ? statuses() : statusesBySegment.getOrDefault(segment, List.of());
  }

  private void addProvisional(OpenWindows windows) {
    chartLatestWindow(windows);
    periods.add(windows.latest, windows.assigned + windows.passed, true);
    forEachRow(
        windows.latest,
        (order, row) -> {
          order.addProvisional(row);
          order.addToFunnel(row);
          order.addPeriod(windows.latest, row, windows.assigned, windows.passed);
        });
  }

  /**
   * The time that the records cover. Call {@link #statuses()} first, which adds the open periods.
   */
  public CoveredTime coveredTime() {
    return periods.build();
  }

  /**
   * A note for when the traffic ends over an hour before its period does. Orders are judged at the
   * period's end, so they may look short only for that reason.
   */
  public Optional<String> earlyEndNote() {
    boolean mayMislead =
        statuses().stream().anyMatch(status -> status.state().needsAttention())
            && lastWindowEnd > Long.MIN_VALUE
            && coveredTime().end() - lastWindowEnd > Duration.ofHours(1).toMillis();
    return mayMislead
        ? Optional.of(
            "The traffic ends at %s, but orders stand as at the end of that period."
                .formatted(Texts.time(lastWindowEnd, zone)))
        : Optional.empty();
  }

  /** The starts of the periods that have not closed. */
  public SortedSet<Instant> openPeriods() {
    return open.values().stream()
        .map(windows -> windows.latest.getPeriodStart())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** All orders, sorted by segment and id. */
  private Stream<OrderTotals> allOrders() {
    return orders.values().stream()
        .flatMap(
            segment -> segment.values().stream().sorted(Comparator.comparing(order -> order.id)));
  }

  /** The orders with required tags that were in flight, and matched no impression. */
  public List<RosterEntry> neverMatched() {
    return allOrders()
        .filter(
            order ->
                order.hasRecords()
                    && order.shortfall.matched() == 0
                    && order.terms != null
                    && !order.terms.requiredTags().isEmpty())
        .map(order -> new RosterEntry(order.segment, requireNonNull(order.terms)))
        .toList();
  }

  /** The sum of all orders' funnels, or nothing without beacons. */
  public Optional<Funnel> funnel() {
    return statuses().stream()
        .map(status -> status.order().funnel())
        .filter(Objects::nonNull)
        .reduce(Funnel::plus);
  }

  /** Whether the records have a delivery plan for any order. */
  boolean hasPlans() {
    return allOrders().anyMatch(order -> order.plan() != null);
  }

  /** Whether the orders with neither a goal nor targeting are in this book too. */
  public boolean hasAllOrders() {
    return tracksAllOrders;
  }

  public Invoice invoice() {
    return invoice;
  }

  public ZoneId zone() {
    return zone;
  }

  /** The latest window of a period that has not closed, and what its windows add up to. */
  private static final class OpenWindows {
    MetricsV4 latest;

    /** The latest window that has been added to the orders' charts. */
    @Nullable MetricsV4 lastCharted;

    long assigned;
    long passed;

    /** The segment's impressions since {@link #lastCharted}. */
    long unchartedImpressions;

    OpenWindows(MetricsV4 first) {
      latest = first;
    }

    void add(MetricsV4 window) {
      latest = window;
      assigned += window.getAssigned();
      passed += window.getPassed();
      unchartedImpressions += window.getImpressions();
    }
  }
}
