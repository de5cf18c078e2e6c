package io.admatch.core.internal.targeting;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Matches an impression's tags against many advertisers at once. Each tag is looked up once and
 * marks the conditions that it touches; the rest is work on bit sets.
 */
public final class TagIndex {
  /** A distinct condition, and the advertisers that have it. */
  private static final class Test {
    final boolean negated;
    final BitSet advertisers = new BitSet();
    boolean touched;

    Test(boolean negated) {
      this.negated = negated;
    }
  }

  private record KeyTests(List<Test> ofAnyValue, Map<String, List<Test>> byValue) {}

  private final int advertisers;
  private final Map<Targeting.Condition, Test> distinct = new HashMap<>();
  private final Test[] tests;
  private final Map<String, KeyTests> byKey = new HashMap<>();

  /** Advertisers are known by their place in the list. */
  public TagIndex(List<Targeting> targetings) {
    advertisers = targetings.size();
    for (int number = 0; number < advertisers; number++) {
      for (Targeting.Condition condition : targetings.get(number).conditions()) {
        distinct.computeIfAbsent(condition, this::index).advertisers.set(number);
      }
    }
    tests = distinct.values().toArray(Test[]::new);
  }

  private Test index(Targeting.Condition condition) {
    Test test = new Test(condition.negated());
    KeyTests ofKey =
        byKey.computeIfAbsent(
            condition.key(), key -> new KeyTests(new ArrayList<>(), new HashMap<>()));
    if (condition.values().isEmpty()) {
      ofKey.ofAnyValue().add(test);
    }
    for (String value : condition.values()) {
      ofKey.byValue().computeIfAbsent(value, v -> new ArrayList<>()).add(test);
    }
    return test;
  }

  /** The advertisers whose conditions all hold. */
  public BitSet matching(Map<String, List<String>> tags) {
    tags.forEach(this::touch);
    BitSet matching = new BitSet(advertisers);
    matching.set(0, advertisers);
    for (Test test : tests) {
      if (test.touched == test.negated) {
        matching.andNot(test.advertisers);
      }
      test.touched = false;
    }
    return matching;
  }

  private void touch(String key, List<String> values) {
    KeyTests ofKey = byKey.get(key);
    if (ofKey != null && !values.isEmpty()) {
      ofKey.ofAnyValue().forEach(test -> test.touched = true);
      for (String value : values) {
        ofKey.byValue().getOrDefault(value, List.of()).forEach(test -> test.touched = true);
      }
    }
  }
}
