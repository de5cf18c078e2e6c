package io.admatch.formats.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.PassReason;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The segments that one thread decides. A segment exists only while it has something open. */
public final class Market {
  private final MarketRules rules;
  private final Function<String, List<Advertiser>> roster;
  private final Outcomes outcomes;
  private final Map<String, Segment> segments = new HashMap<>();
  private long closedUntil = Long.MIN_VALUE;

  /**
   * Creates a market with nothing open.
   *
   * @param roster gives a segment's advertisers, or none for an unknown segment
   */
  public Market(MarketRules rules, Function<String, List<Advertiser>> roster, Outcomes outcomes) {
    this.rules = rules;
    this.roster = roster;
    this.outcomes = outcomes;
  }

  /** Decides an impression, and returns its segment if that has changed. */
  public @Nullable Segment decide(Input.Arrival arrival, long watermark) {
    Segment segment = segments.get(arrival.segment());
    OpenPeriod period = segment == null ? null : segment.periodAt(arrival.timestamp());
    if (period == null) {
      Instance instance = rules.periods().instanceAt(arrival.segment(), arrival.timestamp());
      if (instance.start() < closedUntil || rules.closingTime(instance.end()) <= watermark) {
        closeUntil(instance.end());
        return refuse(arrival, instance, PassReason.LATE);
      }
      List<Advertiser> advertisers = roster.apply(arrival.segment());
      if (advertisers.isEmpty()) {
        return refuse(arrival, instance, PassReason.NO_ADVERTISERS);
      }
      segment = segment(arrival.segment());
      period = segment.open(instance, advertisers);
    }
    period.decide(arrival, watermark, outcomes);
    return segment;
  }

  private @Nullable Segment refuse(Input.Arrival arrival, Instance instance, PassReason reason) {
    outcomes.decided(Decisions.pass(arrival, Instant.ofEpochMilli(instance.start()), reason));
    return null;
  }

  /** Applies the roster to a segment's open periods, and returns the segment if it has any. */
  public @Nullable Segment rosterChanged(String name) {
    Segment segment = segments.get(name);
    if (segment != null) {
      segment.periods().forEach(period -> period.updateRoster(roster.apply(name)));
    }
    return segment;
  }

  /** Closes what is due in a segment, and returns the segment if anything is left of it. */
  public @Nullable Segment advance(String name, long watermark) {
    Segment segment = segments.get(name);
    if (segment == null) {
      return null;
    }
    closeUntil(segment.advance(watermark));
    if (segment.deadline() == Long.MAX_VALUE) {
      segments.remove(name);
      return null;
    }
    return segment;
  }

  /** Closes what is due in every segment. */
  public void advanceAll(long watermark) {
    List.copyOf(segments.keySet()).forEach(name -> advance(name, watermark));
  }

  /** The segment of this name, new if need be. */
  public Segment segment(String name) {
    return segments.computeIfAbsent(name, key -> new Segment(name, rules, outcomes));
  }

  /**
   * No period that starts before this may open. Watermarks start afresh after a restore, and a
   * period that opened twice would be billed twice.
   */
  public long closedUntil() {
    return closedUntil;
  }

  public void closeUntil(long time) {
    closedUntil = Math.max(closedUntil, time);
  }
}
