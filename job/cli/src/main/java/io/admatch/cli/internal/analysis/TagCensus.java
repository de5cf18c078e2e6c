package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.ledger.Targeting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Compares the tags that one segment's orders target with the tags of its traffic, to find the keys
 * and values that never come.
 */
final class TagCensus {
  /**
   * The most keys, and the most values of each key, that are kept although no order names them.
   * They serve only to suggest spellings.
   */
  private static final int MOST_UNTARGETED = 1000;

  /**
   * Up to this many pairs, each missing name is compared with each name seen. Beyond that, only
   * names with the same normalized spelling are suggested.
   */
  private static final int MOST_PAIRS = 200_000;

  private static final class Use {
    final Set<String> orders = new LinkedHashSet<>();
    boolean excluded;

    void add(Advertiser order, Targeting.Condition condition) {
      orders.add(order.id());
      excluded |= condition.negated();
    }
  }

  private static final class Key {
    final Use use = new Use();
    final Map<String, Use> values = new HashMap<>();
    final Set<String> seen = new HashSet<>();
    int untargetedValues;
  }

  private final String segment;
  private final Map<String, Key> keys = new HashMap<>();
  private final Set<String> keysSeen = new HashSet<>();

  TagCensus(String segment, List<Advertiser> orders) {
    this.segment = segment;
    for (Advertiser order : orders) {
      for (Targeting.Condition condition :
          Targeting.parse(order.paused() ? "" : order.requiredTags()).conditions()) {
        Key key = keys.computeIfAbsent(condition.key(), name -> new Key());
        key.use.add(order, condition);
        condition
            .values()
            .forEach(
                value ->
                    key.values.computeIfAbsent(value, text -> new Use()).add(order, condition));
      }
    }
  }

  void add(Map<String, List<String>> tags) {
    if (keys.isEmpty()) {
      return;
    }
    tags.forEach(
        (name, values) -> {
          Key key = keys.get(name);
          if (key != null || keysSeen.size() < keys.size() + MOST_UNTARGETED) {
            keysSeen.add(name);
          }
          for (int i = 0; key != null && i < values.size(); i++) {
            String value = values.get(i);
            if (!key.seen.contains(value)
                && (key.values.containsKey(value) || key.untargetedValues++ < MOST_UNTARGETED)) {
              key.seen.add(value);
            }
          }
        });
  }

  List<UnseenTag> unseen() {
    List<UnseenTag> unseen = new ArrayList<>();
    nearestTo(keys.keySet(), keysSeen)
        .forEach(
            (name, nearest) ->
                unseen.add(unseen(name, null, nearest, requireNonNull(keys.get(name)).use)));
    keys.forEach(
        (name, key) -> {
          if (keysSeen.contains(name)) {
            nearestTo(key.values.keySet(), key.seen)
                .forEach(
                    (value, nearest) ->
                        unseen.add(
                            unseen(name, value, nearest, requireNonNull(key.values.get(value)))));
          }
        });
    return unseen;
  }

  private UnseenTag unseen(String key, @Nullable String value, Optional<String> nearest, Use use) {
    return new UnseenTag(
        segment, key, value, nearest.orElse(null), use.excluded, List.copyOf(use.orders));
  }

  /** Maps each wanted name that was not seen to the nearest spelling that was, if any. */
  private static Map<String, Optional<String>> nearestTo(Set<String> wanted, Set<String> seen) {
    List<String> missing = wanted.stream().filter(name -> !seen.contains(name)).toList();
    Map<String, List<String>> alike =
        missing.isEmpty() ? Map.of() : seen.stream().collect(groupingBy(Spellings::normalized));
    boolean few = (long) missing.size() * seen.size() <= MOST_PAIRS;
    Map<String, Optional<String>> nearest = new HashMap<>();
    for (String name : missing) {
      nearest.put(
          name,
          Spellings.nearest(
              name, few ? seen : alike.getOrDefault(Spellings.normalized(name), List.of())));
    }
    return nearest;
  }

  /** The values that the traffic had for a key, or its keys if the key is null. */
  Set<String> seen(@Nullable String key) {
    return new TreeSet<>(key == null ? keysSeen : requireNonNull(keys.get(key)).seen);
  }
}
