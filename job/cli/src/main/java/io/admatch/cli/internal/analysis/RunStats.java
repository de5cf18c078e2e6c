package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The figures of one run, gathered from its events. */
public final class RunStats {
  private final Map<String, List<Advertiser>> roster;
  private final OrderBook orders;
  private final boolean hasFlights;
  private final @Nullable GuaranteeClaim guarantee;
  private final Map<String, Earnings> segments = new TreeMap<>();
  private final RejectionStats rejections = new RejectionStats();
  private final Timeline timeline = new Timeline();
  private final SlotPriceHistory slotPrices = new SlotPriceHistory();

  /** The segments in which the optimum of some period was estimated. */
  private final Set<String> estimated = new HashSet<>();

  private String policy = "";
  private long seed;
  private Earnings total = Earnings.NONE;
  private long late;
  private long outOfFlight;
  private long inUnknownSegments;

  /** The strategy is null for a live job, whose records do not say all of it. */
  public RunStats(
      @Nullable Strategy strategy, Map<String, List<Advertiser>> roster, OrderBook orders) {
    this.roster = roster;
    this.orders = orders;
    this.hasFlights = hasFlights(roster);
    this.guarantee = strategy == null ? null : new GuaranteeClaim(strategy);
    if (strategy != null) {
      policy = strategy.policy().toString();
      seed = strategy.seed();
    }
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
    policy = metrics.getPolicy();
    seed = metrics.getSeed();
    timeline.add(metrics);
    orders.add(metrics);
    if (metrics.getScope() == Scope.WINDOW) {
      slotPrices.add(metrics);
      return;
    }
    Earnings earnings = Earnings.of(metrics);
    total = total.plus(earnings);
    segments.merge(metrics.getSegment(), earnings, Earnings::plus);
    if (metrics.getOptimumEstimated()) {
      estimated.add(metrics.getSegment());
    }
    if (guarantee != null) {
      guarantee.add(metrics);
    }
  }

  /** As of the last record. */
  public String policy() {
    return policy;
  }

  /** Whether only its metrics were read, and no decisions or rejections. */
  public boolean isOfALiveJob() {
    return guarantee == null;
  }

  /** Whether any impression had a price, so that lift says more than the ratio. */
  public boolean hasPrices() {
    return total.yields().exchangeOnly() > 0;
  }

  /** Whether a period's slots depend on what earlier ones were given. */
  public boolean hasFlights() {
    return hasFlights;
  }

  public static boolean hasFlights(Map<String, List<Advertiser>> roster) {
    return roster.values().stream()
        .flatMap(List::stream)
        .anyMatch(order -> order.flightCapacity() > 0 && !order.paused());
  }

  /** Whether the optimum of a segment, or with null that of any, is an estimate. */
  public boolean isEstimated(@Nullable String segment) {
    return segment == null ? !estimated.isEmpty() : estimated.contains(segment);
  }

  /**
   * The worst-case share of the optimum in one segment, or with null in all; 0 if none is claimed.
   */
  public double guarantee(@Nullable String segment) {
    return guarantee == null ? 0 : guarantee.share(segment);
  }

  /** The policy, the seed and what is claimed for them. */
  public String policyInWords() {
    return "Policy %s, seed %s%s"
        .formatted(policy, seed, guarantee == null ? "" : "; " + guarantee.inWords(hasFlights));
  }

  public List<String> policyNotes() {
    return policyNotes(policy, roster, segments.keySet());
  }

  /** What to say of those of some segments in which a policy cannot work as its name promises. */
  public static List<String> policyNotes(
      String policy, Map<String, List<Advertiser>> roster, Set<String> segments) {
    List<String> unforecast =
        roster.entrySet().stream()
            .filter(
                segment ->
                    segment.getValue().stream()
                        .anyMatch(order -> !order.paused() && !RosterEntry.isPlain(order)))
            .map(Map.Entry::getKey)
            .filter(segments::contains)
            .toList();
    return !policy.equals(Policy.ADAPTIVE.toString()) || unforecast.isEmpty()
        ? List.of()
        : List.of(
            "In %s, adaptive advises as greedy does in every period that has an order with a flight capacity, required tags, a CPM or a reservation. --policy planned plans for those."
                .formatted(Texts.firstFew(unforecast)));
  }

  /** Of the closed periods. */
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

  public OrderBook orders() {
    return orders;
  }

  public Map<String, Earnings> segments() {
    return segments;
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
