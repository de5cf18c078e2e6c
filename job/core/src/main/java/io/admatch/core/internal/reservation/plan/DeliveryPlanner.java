package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.reservation.forecast.SampleIndex;
import io.admatch.core.internal.reservation.forecast.SampledImpression;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes one {@link DeliveryPlan}, a slice of work at a time. The result depends on the input alone,
 * and not on how the work is sliced.
 *
 * <p>The orders are served tier by tier, each from what the earlier tiers have left of the {@link
 * Supply}. An asap order takes its earliest matches. The even orders of a tier compete in rounds,
 * in which each makes its {@link Claim} stronger until it wins what it needs. An order thereby
 * moves to other impressions of the same span first, and to other spans only when a span is sold
 * out. If the supply runs short, rivals end with equal shares of their goals.
 *
 * <p>An early tier must not needlessly take what a later one cannot do without. So all tiers first
 * compete as one, and the later tiers' claims from that joint pass stay in place while an earlier
 * tier is served. The earlier tier can outbid them, but does so only where it has to.
 *
 * <p>SHALE (Bharadwaj and others, 2012) likewise has a joint pass, and then serves the orders in
 * turn.
 */
public final class DeliveryPlanner {
  /** The rounds end once every order is this close to what it wants, as a share of its goal. */
  private static final double TOLERANCE = 0.005;

  // The work of steps that are no loops over arrays.
  private static final int WORK_OF_A_HASH = 30;
  private static final int WORK_OF_AN_ORDER = 1500;

  private static final int WORK_OF_FINDING_RIVALS = 3000;

  private final Horizon horizon;
  private final ZoneId zone;
  private final int mostRounds;
  private final SlicedWork work = new SlicedWork();
  private final Supply supply;
  private final List<Claim> claims = new ArrayList<>();
  private final Map<String, OrderPlan> plans = new LinkedHashMap<>();

  /** The tiers that have yet to be served. */
  private final Deque<List<Claim>> tiers = new ArrayDeque<>();

  private boolean hasHadJointPass;

  /** How far from what it wants the furthest order was, in the present round. */
  private double greatestError;

  /**
   * Queues the work of a plan.
   *
   * @param zone the zone of the days for which the plan lists each order's delivery
   * @param mostRounds how many rounds a tier may take. They are all needed only where the supply is
   *     nearly or wholly sold out.
   */
  public DeliveryPlanner(
      Horizon horizon,
      List<OrderDemand> demands,
      List<SampledImpression> sample,
      ZoneId zone,
      int mostRounds) {
    this.horizon = horizon;
    this.zone = zone;
    this.mostRounds = mostRounds;
    this.supply = new Supply(sample, horizon.spans());
    SampleIndex index = new SampleIndex();
    work.forEach(
        sample,
        row -> {
          index.add(row);
          return 1 + (long) WORK_OF_A_HASH * row.hashes().length;
        });
    work.forEach(
        demands,
        demand -> {
          int[] rows = index.rowsMatching(demand.booking().id(), demand.booking().targeting());
          claims.add(new Claim(demand, rows, horizon, supply));
          return WORK_OF_AN_ORDER + 4L * rows.length;
        });
    work.then(
        () -> {
          tiers.addAll(Tiers.of(claims));
          serveNextTier();
        });
  }

  /** Works until so much work has been done in all. Returns the plan once it is finished. */
  public @Nullable DeliveryPlan runUntil(long totalWork) {
    return work.runUntil(totalWork) ? new DeliveryPlan(horizon, plans) : null;
  }

  public long workDone() {
    return work.done();
  }

  private void serveNextTier() {
    List<Claim> tier = tiers.poll();
    if (tier == null) {
      writePlans();
    } else if (tier.get(0).demand.booking().isAsap()) {
      work.forEach(tier, Claim::takeEarliest);
      work.then(this::serveNextTier);
    } else {
      List<Claim> later =
          tiers.stream()
              .flatMap(List::stream)
              .filter(claim -> !claim.demand.booking().isSponsorship())
              .toList();
      if (hasHadJointPass || later.isEmpty()) {
        serveEvenTier(tier, later);
      } else {
        hasHadJointPass = true;
        List<Claim> all = Stream.concat(tier.stream(), later.stream()).toList();
        compete(all, List.of(), () -> serveEvenTier(tier, later));
      }
    }
  }

  private void serveEvenTier(List<Claim> tier, List<Claim> later) {
    compete(
        tier,
        later,
        () -> {
          work.repeat(horizon.spans(), supply::grantClaims);
          work.forEach(tier, Claim::findObtainable);
          work.then(this::serveNextTier);
        });
  }

  /** Queues the rounds in which some orders compete, against the fixed claims of later ones. */
  private void compete(List<Claim> competitors, List<Claim> later, Runnable afterwards) {
    work.repeat(horizon.spans(), supply::clearLaterClaims);
    work.forEach(later, Claim::claimAsLaterTier);
    work.forEach(competitors, Claim::noteWhatIsLeft);
    work.then(() -> playRound(0, competitors, afterwards));
  }

  private void playRound(int round, List<Claim> competitors, Runnable afterwards) {
    greatestError = 0;
    work.repeat(horizon.spans(), supply::clearClaims);
    work.forEach(competitors, claim -> claim.adjust(round));
    work.repeat(horizon.spans(), supply::shareOut);
    work.forEach(
        competitors,
        claim -> {
          long done = claim.measure();
          greatestError = Math.max(greatestError, claim.error());
          return done;
        });
    work.then(
        () -> {
          // In a first round, the orders aim without knowing which spans are sold out.
          if (round + 1 == mostRounds || (round > 0 && greatestError < TOLERANCE)) {
            afterwards.run();
          } else {
            playRound(round + 1, competitors, afterwards);
          }
        });
  }

  private void writePlans() {
    Overlaps overlaps = new Overlaps(supply, claims);
    PlanDays days = new PlanDays(horizon.start(), zone);
    work.repeat(claims.size(), overlaps::add);
    work.forEach(
        claims,
        claim -> {
          Rivals rivals = new Rivals(claim);
          long done =
              Rivals.matterTo(claim)
                  ? overlaps.forEachSharing(claim, WORK_OF_FINDING_RIVALS, rivals::consider)
                  : 0;
          plans.put(claim.demand.booking().id(), OrderPlan.of(claim, horizon, days, rivals.ids()));
          return done + WORK_OF_AN_ORDER;
        });
  }

  /** The orders' claims, once the plan is finished. */
  List<Claim> claims() {
    return claims;
  }
}
