package io.admatch.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** A small market with prices, tags, candidates and CPMs, and many ties. */
record MarketScenario(List<Advertiser> roster, List<Offer> offers) {
  private static final List<String> REQUIRED =
      List.of("", "", "slot=top", "slot=top|side & region!=west", "slot!=top", "logged-in");

  static MarketScenario of(long seed, int mostImpressions, int largestCapacity) {
    Random random = new Random(seed);
    boolean ties = random.nextBoolean();
    DoubleSupplier amount =
        () -> ties ? random.nextInt(5) / 4.0 : Math.exp(random.nextGaussian() - 1);
    boolean targeted = random.nextBoolean();
    List<Advertiser> roster = new ArrayList<>();
    for (int a = random.nextInt(6); a >= 0; a--) {
      double cpm = targeted && random.nextInt(3) == 0 ? 250 + 1000 * amount.getAsDouble() : 0;
      double value = cpm > 0 && random.nextBoolean() ? 0 : 0.5 + amount.getAsDouble();
      int capacity = 1 + random.nextInt(largestCapacity);
      roster.add(
          new Advertiser(
              "a" + a,
              value,
              capacity,
              Scenario.INSTANCE.start(),
              Scenario.INSTANCE.end(),
              false,
              targeted ? REQUIRED.get(random.nextInt(REQUIRED.size())) : "",
              cpm,
              targeted && random.nextInt(4) == 0 ? capacity : 0));
    }
    int size = 1 + random.nextInt(mostImpressions);
    int plainUntil = random.nextInt(size);
    boolean candidates = random.nextInt(3) == 0;
    double growth = random.nextBoolean() ? 1 : Math.pow(1000, 1.0 / size);
    List<Offer> offers = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double level = Math.pow(growth, i);
      Map<String, List<String>> tags = new HashMap<>();
      tags.put("slot", List.of(List.of("top", "side", "foot").get(random.nextInt(3))));
      tags.put(
          random.nextBoolean() ? "region" : "logged-in",
          random.nextBoolean() ? List.of("east", "west") : List.of(""));
      Map<String, Double> weights = new HashMap<>();
      for (int a = 0; a < 8; a++) {
        if (random.nextBoolean()) {
          weights.put("a" + a, level * amount.getAsDouble());
        }
      }
      offers.add(
          new Offer(
              "i" + i,
              Scenario.INSTANCE.start() + Scenario.DAY * i / size,
              level * amount.getAsDouble(),
              i < plainUntil ? null : 400 * amount.getAsDouble(),
              tags,
              candidates && i >= plainUntil ? weights : null));
    }
    return new MarketScenario(roster, offers);
  }

  Allocator allocator(Policy policy) {
    return new Allocator(Scenario.INSTANCE, new Strategy(policy, 1), roster);
  }

  int smallestCapacity() {
    return roster.stream().mapToInt(Advertiser::capacity).min().orElseThrow();
  }

  /** Spelled out for each of the conditions above, apart from the product's own matching. */
  static boolean isEligible(Advertiser advertiser, Offer offer) {
    String slot = offer.tags().get("slot").get(0);
    boolean tagged =
        switch (REQUIRED.indexOf(advertiser.requiredTags())) {
          case 0 -> true;
          case 2 -> slot.equals("top");
          case 3 ->
              !slot.equals("foot")
                  && !offer.tags().getOrDefault("region", List.of()).contains("west");
          case 4 -> !slot.equals("top");
          default -> offer.tags().containsKey("logged-in");
        };
    return tagged
        && (offer.candidateWeights() == null
            || offer.candidateWeights().containsKey(advertiser.id()));
  }

  static double worth(Advertiser advertiser, Offer offer) {
    return advertiser.valuePerClick() * offer.weightFor(advertiser.id())
        + advertiser.contractCpm() / 1000;
  }
}
