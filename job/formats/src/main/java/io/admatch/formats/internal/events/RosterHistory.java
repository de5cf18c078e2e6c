package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A roster's orders as they stand now, and all that is known of the terms that they had before. */
public final class RosterHistory {
  /**
   * The terms that an order has from some time on.
   *
   * @param time {@code Long.MIN_VALUE} for a row that was there from the start
   * @param terms null for a removal
   */
  public record Version(long time, String segment, String orderId, @Nullable Advertiser terms) {}

  private final Map<String, List<Advertiser>> latest;
  private final Map<List<String>, List<Version>> versionsByOrder = new HashMap<>();

  /**
   * Takes the orders of each segment as they stand now.
   *
   * @param versions all the versions of each order that has changed, in the sequence of their times
   */
  public RosterHistory(Map<String, List<Advertiser>> latest, List<Version> versions) {
    this.latest = latest;
    for (Version version : versions) {
      versionsByOrder
          .computeIfAbsent(List.of(version.segment(), version.orderId()), key -> new ArrayList<>(1))
          .add(version);
    }
  }

  /** A roster of which no change is known. */
  public static RosterHistory of(Map<String, List<Advertiser>> roster) {
    return new RosterHistory(roster, List.of());
  }

  public Map<String, List<Advertiser>> latest() {
    return latest;
  }

  /** An order's versions, the oldest first. The list may be empty if the order never changed. */
  public List<Version> versionsOf(String segment, String orderId) {
    return versionsByOrder.isEmpty()
        ? List.of()
        : versionsByOrder.getOrDefault(List.of(segment, orderId), List.of());
  }
}
