package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one run for its summary and report, gathered from its decisions, metrics records
 * and rejections.
 */
public final class RunStats {
  /** So many rows of WINDOW records are some 20 MB of JSON. */
  private static final long MANY_WINDOW_ROWS = 100_000;

  private final Map<String, List<Advertiser>> roster;
  private final OrderBook orders;
  private final boolean hasFlightGoals;
  private final @Nullable GuaranteeClaim guarantee;
  private final Map<String, Earnings> segments = new TreeMap<>();
  private final RejectionStats rejections = new RejectionStats();
  private final Timeline timeline = new Timeline();
  private final SlotPriceHistory slotPrices = new SlotPriceHistory();

  /** The segments in which the optimum of some period was estimated. */
  private final Set<String> estimated = new HashSet<>();

  private String policy = "";
  private long seed;
  private String currency = "";
  private Earnings total = Earnings.NONE;
  private boolean billsCountedClicks;
  private @Nullable Long countedImpressions;
  private long rowsOfShortWindows;
  private long late;
  private long outOfFlight;
  private long inUnknownSegments;

  /**
   * Starts empty figures. The strategy is null for a live job, whose metrics name the policy and
   * the seed but not the rest of the strategy.
   */
  public RunStats(
      @Nullable Strategy strategy, Map<String, List<Advertiser>> roster, OrderBook orders) {
    this.roster = roster;
    this.orders = orders;
    this.hasFlightGoals = hasFlightGoals(roster);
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

  public void add(MetricsV4 metrics) {
    policy = metrics.getPolicy();
    seed = metrics.getSeed();
    timeline.add(metrics);
    orders.add(metrics);
    if (metrics.getScope() == Scope.WINDOW) {
      slotPrices.add(metrics);
      if (Duration.between(metrics.getStart(), metrics.getEnd()).toHours() == 0) {
        rowsOfShortWindows += metrics.getAdvertisers().size();
      }
      return;
    }
    billsCountedClicks =
        billsCountedClicks
            || metrics.getAdvertisers().stream().anyMatch(MetricsRecords::billsCountedClicks);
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

  public void setCurrency(String currency) {
    this.currency = currency;
  }

  /** The currency that the roster names, or blank. */
  public String currency() {
    return currency;
  }

  /** The name of the policy in the latest metrics record. */
  public String policy() {
    return policy;
  }

  /** Whether the figures come from a live job's metrics alone, without decisions or rejections. */
  public boolean isOfALiveJob() {
    return guarantee == null;
  }

  /** Whether any impression had a price, so that lift says more than the ratio. */
  public boolean hasPrices() {
    return total.yields().exchangeOnly() > 0;
  }

  /**
   * Whether an active order has a flight capacity, so that its slots in a period depend on what it
   * got in earlier periods.
   */
  public boolean hasFlightGoals() {
    return hasFlightGoals;
  }

  public static boolean hasFlightGoals(Map<String, List<Advertiser>> roster) {
    return roster.values().stream()
        .flatMap(List::stream)
        .anyMatch(order -> order.flightCapacity() > 0 && !order.paused());
  }

  /** Whether a segment's optimum is an estimate. A null segment stands for any segment. */
  public boolean isEstimated(@Nullable String segment) {
    return segment == null ? !estimated.isEmpty() : estimated.contains(segment);
  }

  /**
   * The guaranteed share of the optimum in one segment, or in all if the segment is null; 0 if none
   * is claimed.
   */
  public double guarantee(@Nullable String segment) {
    return guarantee == null ? 0 : guarantee.share(segment);
  }

  /** The policy, the seed and what is claimed for them. */
  public String policyInWords() {
    return "Policy %s, seed %s%s"
        .formatted(policy, seed, guarantee == null ? "" : "; " + guarantee.inWords(hasFlightGoals));
  }

  /** What the policy guarantees in this market, or blank for a live job's records. */
  String guaranteeInWords() {
    return guarantee == null ? "" : guarantee.inWords(hasFlightGoals);
  }

  /** Advises a longer window if the metrics outweigh the traffic. */
  public Optional<String> windowAdvice() {
    return rowsOfShortWindows < Math.max(MANY_WINDOW_ROWS, 2 * impressions())
        ? Optional.empty()
        : Optional.of(
            "Every window lists every order, so the metrics have %s rows for %s. --window 1h writes far fewer, and changes no decision and no bill."
                .formatted(
                    Figures.count(rowsOfShortWindows), Figures.count(impressions(), "impression")));
  }

  public List<String> policyNotes() {
    return policyNotes(policy, roster, segments.keySet());
  }

  /**
   * If the policy is {@code adaptive}, warns of those among the given segments in which it acts
   * like {@code greedy}, because it has a forecast only for plain orders.
   */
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
            "In %s, adaptive advises as greedy does in every period that has an order with a flight capacity, required tags, a CPM or a reservation."
                .formatted(Texts.firstFew(unforecast)));
  }

  /**
   * Says why the invoice's total is not the value of the contracts, unless the two agree to the
   * cent.
   */
  public Optional<String> whyInvoiceDiffers() {
    String value = Figures.money(total.yields().value());
    if (value.equals(Figures.money(orders.invoice().amount()))) {
      return Optional.empty();
    }
    return Optional.of(
        billsCountedClicks
            ? "The invoice bills the clicks that happened. By predicted clicks, which the lift and the ratio go by, the contracts are worth "
                + value
                + "."
            : "Each line of the invoice is rounded to the cent. Without rounding, the contracts are worth "
                + value
                + ".");
  }

  /** The totals of all closed periods. */
  public Earnings total() {
    return total;
  }

  /**
   * The number of impressions decided, including late ones and those of unknown segments, which no
   * metrics record counts.
   */
  public long impressions() {
    return requireNonNullElse(countedImpressions, total.impressions() + inUnknownSegments + late);
  }

  /**
   * Sets the job's own count. With roster changes, a known segment may have had no orders for a
   * time.
   */
  public void setImpressions(long counted) {
    countedImpressions = counted;
  }

  /**
   * The number of passes for each reason. The NO_GAIN count is derived from the others, since
   * {@code --no-passes} leaves its records out.
   */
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
