package io.admatch.core.internal.ledger;

import io.admatch.core.internal.util.NumberSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An inverted index that finds the orders whose targeting an impression's tags meet, without
 * visiting conditions that name none of those tags.
 *
 * <p>A <em>demand</em> is a condition that needs a tag, as opposed to one that excludes a tag.
 * Layer k holds each order's k-th demand. An order passes a layer if it has no demand there or a
 * tag meets the demand. It matches if it passes all layers and no tag excludes it. Each step is an
 * operation on bit sets, which handles 64 orders at a time.
 */
public final class TagIndex {
  /** How many demands of an order are indexed. Further ones are rare, and checked one by one. */
  private static final int LAYERS = 8;

  /** The index in a tag's postings of the orders that it excludes, which follows its layers. */
  private static final int EXCLUDED = LAYERS;

  /** The orders whose demand one tag meets, by layer, and the orders that the tag excludes. */
  private static final class Tag {
    final @Nullable NumberSet[] postings = new NumberSet[LAYERS + 1];

    NumberSet at(int layer) {
      NumberSet found = postings[layer];
      if (found == null) {
        found = new NumberSet();
        postings[layer] = found;
      }
      return found;
    }
  }

  private record Key(Tag anyValue, Map<String, Tag> byValue) {}

  private final Map<String, Key> keys = new HashMap<>();
  private final Map<Integer, List<Targeting.Condition>> furtherDemands = new HashMap<>();
  private final BitSet withFurtherDemands = new BitSet();

  /** By layer, the orders that have no demand in it. */
  private final BitSet[] free = new BitSet[LAYERS];

  private int layers = 1;

  // Scratch space, which is reused for every impression.
  private final BitSet[] passing = new BitSet[LAYERS + 1];

  public TagIndex() {
    Arrays.setAll(free, layer -> new BitSet());
    Arrays.setAll(passing, layer -> new BitSet());
  }

  /** Indexes an order's targeting. Any earlier targeting must be {@link #remove removed} first. */
  public void add(int number, Targeting targeting) {
    List<Targeting.Condition> demands =
        forEachPostings(targeting, postings -> postings.add(number));
    for (int layer = 0; layer < LAYERS; layer++) {
      free[layer].set(number, layer >= demands.size());
    }
    layers = Math.max(layers, Math.min(LAYERS, demands.size()));
    if (demands.size() > LAYERS) {
      furtherDemands.put(number, demands.subList(LAYERS, demands.size()));
      withFurtherDemands.set(number);
    }
  }

  public void remove(int number, Targeting targeting) {
    forEachPostings(targeting, postings -> postings.remove(number));
    furtherDemands.remove(number);
    withFurtherDemands.clear(number);
  }

  /**
   * Visits each set of orders in which this targeting belongs, and returns its demands by layer.
   * The demands are sorted by key, so that a key's tags appear in few layers.
   */
  private List<Targeting.Condition> forEachPostings(
      Targeting targeting, Consumer<NumberSet> action) {
    List<Targeting.Condition> demands = new ArrayList<>();
    for (Targeting.Condition condition : targeting.conditions()) {
      if (condition.negated()) {
        forEachPostings(condition, EXCLUDED, action);
      } else {
        demands.add(condition);
      }
    }
    demands.sort(Comparator.comparing(Targeting.Condition::key));
    for (int layer = 0; layer < Math.min(LAYERS, demands.size()); layer++) {
      forEachPostings(demands.get(layer), layer, action);
    }
    return demands;
  }

  private void forEachPostings(
      Targeting.Condition condition, int layer, Consumer<NumberSet> action) {
    Key key = keys.computeIfAbsent(condition.key(), name -> new Key(new Tag(), new HashMap<>()));
    if (condition.values().isEmpty()) {
      action.accept(key.anyValue().at(layer));
    }
    for (String value : condition.values()) {
      action.accept(key.byValue().computeIfAbsent(value, text -> new Tag()).at(layer));
    }
  }

  /** The numbers of the orders whose conditions all hold. The next call overwrites the result. */
  public BitSet matching(Map<String, List<String>> tags) {
    for (int layer = 0; layer < layers; layer++) {
      passing[layer].clear();
      passing[layer].or(free[layer]);
    }
    passing[EXCLUDED].clear();
    for (Map.Entry<String, List<String>> tag : tags.entrySet()) {
      Key key = keys.get(tag.getKey());
      List<String> values = tag.getValue();
      if (key != null && !values.isEmpty()) {
        meet(key.anyValue());
        for (int i = 0; i < values.size(); i++) {
          meet(key.byValue().get(values.get(i)));
        }
      }
    }
    BitSet matching = passing[0];
    for (int layer = 1; layer < layers; layer++) {
      matching.and(passing[layer]);
    }
    matching.andNot(passing[EXCLUDED]);
    if (matching.intersects(withFurtherDemands)) {
      checkFurtherDemands(matching, tags);
    }
    return matching;
  }

  private void meet(@Nullable Tag tag) {
    for (int layer = 0; tag != null && layer <= LAYERS; layer++) {
      NumberSet postings = tag.postings[layer];
      if (postings != null) {
        postings.addTo(passing[layer]);
      }
    }
  }

  private void checkFurtherDemands(BitSet matching, Map<String, List<String>> tags) {
    for (int number = matching.nextSetBit(0);
        number >= 0;
        number = matching.nextSetBit(number + 1)) {
      for (Targeting.Condition demand : furtherDemands.getOrDefault(number, List.of())) {
        if (tags.getOrDefault(demand.key(), List.of()).stream()
            .noneMatch(value -> demand.values().isEmpty() || demand.values().contains(value))) {
          matching.clear(number);
        }
      }
    }
  }
}
