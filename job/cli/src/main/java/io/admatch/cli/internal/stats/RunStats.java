package io.admatch.cli.internal.stats;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Progress;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.text.Texts;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The figures of one finished run, gathered from its events. */
public final class RunStats {
  private final Strategy strategy;
  private final Map<String, List<Advertiser>> roster;
  private final Map<String, Earnings> segments = new TreeMap<>();
  private final Map<String, Earnings> advertisers = new HashMap<>();

  private final RejectionStats rejections = new RejectionStats();
  private final Timeline timeline = new Timeline();
  private final SlotPriceHistory slotPrices = new SlotPriceHistory();

  // By segment and advertiser.
  private final Map<List<String>, FlightDelivery> flights = new LinkedHashMap<>();
  private final Map<List<String>, Long> matched = new HashMap<>();

  private final Map<List<String>, Progress> reservations = new LinkedHashMap<>();
  private Earnings total = Earnings.NONE;
  private long start = Long.MAX_VALUE;
  private long end = Long.MIN_VALUE;
  private long late;
  private long outOfFlight;
  private long inUnknownSegments;
  private int smallestOfFlights = Integer.MAX_VALUE;

  /** The segments with prices, targeting or CPMs. */
  private final Set<String> markets = new HashSet<>();

  /** Those in which the optimum of some period was estimated. */
  private final Set<String> estimated = new HashSet<>();

  public RunStats(Strategy strategy, Map<String, List<Advertiser>> roster) {
    this.strategy = strategy;
    this.roster = roster;
    roster.forEach(
        (segment, orders) -> {
          for (Advertiser order : orders) {
            if (order.flightCapacity() > 0) {
              flights.put(List.of(segment, order.id()), new FlightDelivery(segment, order));
            }
          }
        });
  }

  public void add(Decision decision) {
    if (decision.getReason() == PassReason.LATE) {
      late++;
    } else if (decision.getReason() == PassReason.NO_ADVERTISERS) {
      if (roster.containsKey(decision.getSegment())) {
        outOfFlight++;
      } else {
        inUnknownSegments++;
      }
    }
  }

  public void add(MetricsV3 metrics) {
    timeline.add(metrics);
    if (metrics.getScope() == Scope.WINDOW) {
      slotPrices.add(metrics);
      return;
    }
    total = total.plus(Earnings.of(metrics));
    segments.merge(metrics.getSegment(), Earnings.of(metrics), Earnings::plus);
    if (metrics.getOptimumEstimated()) {
      estimated.add(metrics.getSegment());
    }
    start = Math.min(start, metrics.getStart().toEpochMilli());
    end = Math.max(end, metrics.getEnd().toEpochMilli());
    metrics.getAdvertisers().forEach(advertiser -> add(metrics, advertiser));
  }

  private void add(MetricsV3 period, AdvertiserTotalsV3 advertiser) {
    advertisers.merge(advertiser.getAdvertiser(), Earnings.of(advertiser), Earnings::plus);
    Progress progress = MetricsRecords.progressOf(advertiser);
    if (progress != null) {
      List<String> key = List.of(period.getSegment(), advertiser.getAdvertiser());
      reservations.merge(key, progress, flights.containsKey(key) ? RunStats::later : RunStats::sum);
    }
    if (advertiser.getSlotPrice() != null || progress != null) {
      markets.add(period.getSegment());
    }
    if (advertiser.getMatched() != null) {
      List<String> key = List.of(period.getSegment(), advertiser.getAdvertiser());
      matched.merge(key, advertiser.getMatched(), Long::sum);
      FlightDelivery flight = flights.get(key);
      if (flight != null) {
        flight.add(period, advertiser);
        smallestOfFlights =
            advertiser.getCapacity() == 0 || progress != null
                ? smallestOfFlights
                : Math.min(smallestOfFlights, advertiser.getCapacity());
      }
    }
  }

  /** A period that only a stray timestamp opened has its count right, but an outdated outlook. */
  private static Progress later(Progress before, Progress now) {
    return requireNonNullElse(now.due(), 0L) >= requireNonNullElse(before.due(), 0L)
        ? now
        : new Progress(
            now.goal(),
            now.delivered(),
            before.due(),
            Math.max(now.delivered(), requireNonNullElse(before.outlook(), 0L)));
  }

  /** Without a flight, each period has a goal of its own. */
  private static Progress sum(Progress before, Progress now) {
    return new Progress(
        sum(before.goal(), now.goal()),
        before.delivered() + now.delivered(),
        sum(before.due(), now.due()),
        sum(before.outlook(), now.outlook()));
  }

  private static @Nullable Long sum(@Nullable Long one, @Nullable Long other) {
    return one == null || other == null ? null : one + other;
  }

  public Strategy strategy() {
    return strategy;
  }

  /** Whether any impression had a price, so that lift says more than the ratio. */
  public boolean hasPrices() {
    return total.yields().exchangeOnly() > 0;
  }

  /** Whether the optimum of a segment, or with null that of any, is an estimate. */
  public boolean isEstimated(@Nullable String segment) {
    return segment == null ? !estimated.isEmpty() : estimated.contains(segment);
  }

  /**
   * The worst-case share of the optimum in one segment, or with null in all; 0 if none is claimed.
   */
  public double guarantee(@Nullable String segment) {
    boolean reserved =
        reservations.keySet().stream()
            .anyMatch(key -> segment == null || key.get(0).equals(segment));
    return reserved ? 0 : guaranteeBesideReservations(segment);
  }

  /** The same for the impressions that no reservation got. */
  public double guaranteeBesideReservations(@Nullable String segment) {
    if (!strategy.policy().coversMarkets()
        && (segment == null ? !markets.isEmpty() : markets.contains(segment))) {
      return 0;
    }
    return strategy.guarantee(
        Math.min(
            smallestOfFlights,
            smallestCapacity(
                segment == null ? roster.values() : List.of(requireNonNull(roster.get(segment))))));
  }

  public static int smallestCapacity(Collection<List<Advertiser>> segments) {
    return segments.stream()
        .flatMap(List::stream)
        .filter(order -> order.reservation() == null)
        .mapToInt(Advertiser::capacity)
        .min()
        .orElse(1);
  }

  /** What to say of the segments in which the policy could not work as its name promises. */
  public List<String> policyNotes() {
    return policyNotes(strategy.policy(), roster, segments.keySet());
  }

  /** The same for the segments that have traffic. */
  public static List<String> policyNotes(
      Policy policy, Map<String, List<Advertiser>> roster, Set<String> segments) {
    List<String> unforecast =
        roster.entrySet().stream()
            .filter(segment -> segment.getValue().stream().anyMatch(RunStats::defeatsForecast))
            .map(Map.Entry::getKey)
            .filter(segments::contains)
            .toList();
    return policy != Policy.ADAPTIVE || unforecast.isEmpty()
        ? List.of()
        : List.of(
            "In %s, adaptive advises as greedy does in every period that has an order with a flight capacity, required tags, a CPM or a reservation. --policy planned plans for those."
                .formatted(Texts.firstFew(unforecast)));
  }

  private static boolean defeatsForecast(Advertiser order) {
    return !order.paused() && !Contract.isPlain(order);
  }

  public Earnings total() {
    return total;
  }

  /** All that were decided, including those that belong to no instance. */
  public long impressions() {
    return total.impressions() + inUnknownSegments + late;
  }

  /** By reason. NO_GAIN is derived, since its records may have been left out. */
  public Map<String, Long> passes() {
    long noAdvertisers = inUnknownSegments + outOfFlight;
    Map<String, Long> passes = new LinkedHashMap<>();
    passes.put(PassReason.NO_GAIN.name(), impressions() - total.served() - noAdvertisers - late);
    passes.put(PassReason.NO_ADVERTISERS.name(), noAdvertisers);
    passes.put(PassReason.LATE.name(), late);
    passes.values().removeIf(count -> count == 0);
    return passes;
  }

  /** The advertisers with required tags that were in flight, and eligible for nothing. */
  public List<Contract> neverMatched() {
    return matched.isEmpty()
        ? List.of()
        : roster.entrySet().stream()
            .flatMap(
                segment ->
                    segment.getValue().stream()
                        .filter(
                            order ->
                                !order.requiredTags().isEmpty()
                                    && matched.getOrDefault(
                                            List.of(segment.getKey(), order.id()), 1L)
                                        == 0)
                        .map(order -> new Contract(segment.getKey(), order)))
            .toList();
  }

  /** The flights of the run's span, with those that fall shortest first. */
  public List<FlightDelivery> flights() {
    return flights.values().stream()
        .filter(flight -> flight.within(start, end))
        .sorted(Comparator.comparingDouble(flight -> -flight.shortfall()))
        .toList();
  }

  /** Each reservation as it last stood, by segment and advertiser. */
  public Map<List<String>, Progress> reservations() {
    return reservations;
  }

  public Map<String, Earnings> segments() {
    return segments;
  }

  public Map<String, Earnings> advertisers() {
    return advertisers;
  }

  public RejectionStats rejections() {
    return rejections;
  }

  public Timeline timeline() {
    return timeline;
  }

  public SlotPriceHistory slotPrices() {
    return slotPrices;
  }
}
