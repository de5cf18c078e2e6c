package io.admatch.formats.internal.events;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private final Map<List<String>, List<Version>> versionsByOrder = new LinkedHashMap<>();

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

  /** A roster after changes that are in the sequence of their times. */
  public static RosterHistory of(Map<String, List<Advertiser>> first, List<Version> changes) {
    Map<String, Map<String, Advertiser>> changed = new LinkedHashMap<>();
    Set<List<String>> begun = new HashSet<>();
    List<Version> versions = new ArrayList<>();
    for (Version change : changes) {
      Map<String, Advertiser> orders =
          changed.computeIfAbsent(
              change.segment(), segment -> byId(first.getOrDefault(segment, List.of())));
      Advertiser before =
          change.terms() == null
              ? orders.remove(change.orderId())
              : orders.put(change.orderId(), change.terms());
      if (begun.add(List.of(change.segment(), change.orderId())) && before != null) {
        versions.add(new Version(Long.MIN_VALUE, change.segment(), change.orderId(), before));
      }
      versions.add(change);
    }
    Map<String, List<Advertiser>> latest = changes.isEmpty() ? first : new LinkedHashMap<>(first);
    changed.forEach((segment, orders) -> latest.put(segment, List.copyOf(orders.values())));
    return new RosterHistory(latest, versions);
  }

  private static Map<String, Advertiser> byId(List<Advertiser> orders) {
    Map<String, Advertiser> byId = new LinkedHashMap<>();
    orders.forEach(order -> byId.put(order.id(), order));
    return byId;
  }

  /**
   * All the terms that the orders of each segment have had, so an order may be listed several
   * times.
   */
  public Map<String, List<Advertiser>> allTerms() {
    if (versionsByOrder.isEmpty()) {
      return latest;
    }
    Map<String, Set<Advertiser>> all = new LinkedHashMap<>();
    latest.forEach((segment, orders) -> all.put(segment, new LinkedHashSet<>(orders)));
    versionsByOrder.values().stream()
        .flatMap(List::stream)
        .filter(version -> version.terms() != null)
        .forEach(
            version ->
                all.computeIfAbsent(version.segment(), segment -> new LinkedHashSet<>())
                    .add(requireNonNull(version.terms())));
    Map<String, List<Advertiser>> lists = new LinkedHashMap<>();
    all.forEach((segment, terms) -> lists.put(segment, List.copyOf(terms)));
    return lists;
  }

  /** The versions of each order that has any. */
  public Collection<List<Version>> versions() {
    return versionsByOrder.values();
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
