package io.admatch.core.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.RosterChange;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Decides the impressions of all the segments that one thread handles. It finds or opens each
 * impression's period, and keeps closed periods from opening again. The caller stores each {@link
 * Segment}, and may drop it once it is empty.
 */
public final class Market {
  private final MarketRules rules;
  private final Function<String, List<Advertiser>> roster;

  private final ToLongFunction<String> closedBefore;
  private long closedUntil = Long.MIN_VALUE;

  /**
   * Creates a market with no open period.
   *
   * @param roster gives a segment's orders, or none for an unknown segment
   * @param closedBefore gives the {@link #closedUntil} that applied to a segment before a restore
   */
  public Market(
      MarketRules rules,
      Function<String, List<Advertiser>> roster,
      ToLongFunction<String> closedBefore) {
    this.rules = rules;
    this.roster = roster;

    this.closedBefore = closedBefore;
  }

  public Segment newSegment(String name) {
    return new Segment(name, rules);
  }

  public void decide(Segment segment, Offer offer, long watermark, MarketListener listener) {
    OpenPeriod period = segment.periodAt(offer.timestamp());
    if (period == null) {
      Instance instance = rules.periods().instanceAt(segment.name(), offer.timestamp());
      if (hasClosed(instance, watermark)) {
        closedUntil = Math.max(closedUntil, instance.end());
        listener.passed(instance, offer, MarketListener.Pass.LATE);
        return;
      }
      List<Advertiser> orders = roster.apply(segment.name());
      if (orders.isEmpty()) {
        listener.passed(instance, offer, MarketListener.Pass.NO_ADVERTISERS);
        return;
      }
      period = segment.open(instance, orders, listener);
    }
    segment.watchForStrays(period.engine(), offer.timestamp(), listener);
    segment.decide(period, offer, watermark, listener);
  }

  /** Whether an impression of this time would pass as late. */
  public boolean isLate(Segment segment, long timestamp, long watermark) {
    return segment.periodAt(timestamp) == null
        && hasClosed(rules.periods().instanceAt(segment.name(), timestamp), watermark);
  }

  private boolean hasClosed(Instance instance, long watermark) {
    return instance.start() < Math.max(closedUntil, closedBefore.applyAsLong(instance.segment()))
        || rules.closingTime(instance.end()) <= watermark;
  }

  /** Applies the roster to a segment's open periods and flights. */
  public void rosterChanged(Segment segment) {
    segment.updateRoster(roster.apply(segment.name()));
  }

  /** Applies a change to one order to a segment's open periods and flights. */
  public void rosterChanged(Segment segment, RosterChange change) {
    segment.apply(change);
  }

  /** Closes the segment's windows and periods that are due at this watermark. */
  public void advance(Segment segment, long watermark, MarketListener listener) {
    closedUntil = Math.max(closedUntil, segment.advance(watermark, listener));
  }

  /**
   * The end of the latest closed period. No period that starts before this time may open. The
   * caller must save it, because watermarks start afresh after a restore, and a period that opened
   * twice would be billed twice.
   */
  public long closedUntil() {
    return closedUntil;
  }
}
