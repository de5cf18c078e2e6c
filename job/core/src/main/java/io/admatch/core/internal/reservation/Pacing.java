package io.admatch.core.internal.reservation;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one segment has learned for its reservations, over all its periods. It learns and forgets
 * only as impressions arrive. A segment without reservations keeps nothing.
 */
public final class Pacing {
  /** An order that comes back within this time is still known. */
  private static final long MEMORY = Duration.ofDays(7).toMillis();

  private final ZoneId zone;
  private final Map<String, Audience> byId = new TreeMap<>();
  private @Nullable AudienceIndex index;
  private @Nullable SegmentTraffic traffic;

  /** The start of the period in which the traffic was last seen to be. */
  long currentPeriod = Long.MIN_VALUE;

  public Pacing(ZoneId zone) {
    this.zone = zone;
  }

  public boolean isEmpty() {
    return byId.isEmpty() && traffic == null;
  }

  public void clear() {
    byId.clear();
    index = null;
    traffic = null;
    currentPeriod = Long.MIN_VALUE;
  }

  /** The time after which no order on the roster has a use for it. */
  public long neededUntil() {
    return byId.values().stream().mapToLong(Audience::neededUntil).reduce(now(), Math::max);
  }

  /**
   * Takes in a whole roster.
   *
   * @param from a reservation that is over by then is not taken up
   */
  public void list(Collection<Advertiser> roster, long from) {
    Set<String> missing = new HashSet<>(byId.keySet());
    for (Advertiser terms : roster) {
      if (terms.reservation() != null) {
        missing.remove(terms.id());
        list(terms, from);
      }
    }
    missing.forEach(this::unlist);
  }

  /** The same for one row. */
  public void apply(RosterChange change, long from) {
    if (change.after() != null && change.after().reservation() != null) {
      list(change.after(), from);
    } else {
      unlist(change.advertiser());
    }
  }

  private void list(Advertiser terms, long from) {
    Audience audience = byId.get(terms.id());
    if (audience == null && terms.end() > from) {
      audience = add(terms.id(), Targeting.parse(terms.requiredTags()));
    }
    if (audience == null) {
      return;
    }
    audience.agree(terms);
    if (!terms.requiredTags().equals(audience.targeting().text())) {
      audience.retarget(Targeting.parse(terms.requiredTags()), seen());
    }
  }

  private void unlist(String id) {
    Audience audience = byId.get(id);
    if (audience != null) {
      audience.listedUntil = Math.min(audience.listedUntil, now());
    }
  }

  private Audience add(String id, Targeting targeting) {
    Audience audience = new Audience(id, targeting, seen(), 0, index());
    byId.put(id, audience);
    return audience;
  }

  private AudienceIndex index() {
    index = index == null ? new AudienceIndex() : index;
    return index;
  }

  /** An order stays a reservation to its period's end, which may be after it was forgotten. */
  Audience audienceOf(Order order) {
    Audience audience = byId.get(order.id);
    return audience != null ? audience : add(order.id, order.targeting());
  }

  private long now() {
    return traffic == null ? 0 : traffic.now();
  }

  private long seen() {
    return traffic == null ? 0 : traffic.seen();
  }

  /** For a period without reservations, in which some may be waiting for their start. */
  void watch(Offer offer) {
    if (!byId.isEmpty()) {
      observe(offer);
    } else if (traffic != null) {
      clear();
    }
  }

  /** Learns from an impression, whether or not its orders have begun. */
  SegmentTraffic observe(Offer offer) {
    traffic = traffic == null ? new SegmentTraffic(zone, offer.timestamp()) : traffic;
    if (traffic.believes(offer.timestamp())) {
      if (traffic.isLessonDue()) {
        learn(traffic);
      }
      traffic.count(offer);
      index().match(offer);
    }
    return traffic;
  }

  private void learn(SegmentTraffic from) {
    byId.values().forEach(audience -> audience.learn(from));
    List<Integer> ended = from.learn();
    if (ended.isEmpty()) {
      return;
    }
    for (Audience audience : byId.values()) {
      ended.forEach(audience::endDay);
      audience.forgotten = audience.neededUntil() < from.now() - MEMORY;
    }
    if (byId.values().removeIf(audience -> audience.forgotten)) {
      index = null;
      byId.values().forEach(audience -> audience.moveTo(index()));
    }
    Crowding.plan(byId.values(), from);
  }

  /**
   * Writes all of it.
   *
   * <pre>
   * the current period; whether there has been traffic, and if so {@link SegmentTraffic#write that}
   * each {@link Audience#write audience}, to the end
   * </pre>
   */
  public void write(ByteWriter out) {
    out.varLong(currentPeriod).flag(traffic != null);
    if (traffic != null) {
      traffic.write(out);
    }
    byId.values().forEach(audience -> audience.write(out));
  }

  public Pacing read(ByteReader in) {
    currentPeriod = in.varLong();
    traffic = in.flag() ? SegmentTraffic.read(in, zone) : null;
    while (in.hasMore()) {
      Audience audience = Audience.read(in, index());
      byId.put(audience.id, audience);
    }
    return this;
  }
}
