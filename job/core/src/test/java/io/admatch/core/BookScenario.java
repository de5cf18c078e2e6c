package io.admatch.core;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.admatch.core.internal.ledger.Targeting;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Overlapping orders with a few conditions each, and a day of tagged traffic. */
record BookScenario(List<Advertiser> roster, List<Offer> offers) {
  private static final List<String> KEYS = List.of("size", "section", "geo", "audience");

  /** Four in five pay by CPM. Their goals add up to about the share of the traffic that is sold. */
  static BookScenario of(long seed, int orders, int impressions, double sold) {
    Random random = new Random(seed);
    List<Advertiser> roster = new ArrayList<>();
    for (int number = 0; number < orders; number++) {
      String tags =
          KEYS.stream()
              .filter(key -> random.nextInt(3) > 0)
              .map(key -> key + "=" + value(random) + "|" + value(random))
              .collect(joining("&"));
      double rate = Math.exp(0.5 * random.nextGaussian());
      int goal = 1 + (int) (2 * random.nextDouble() * sold * impressions / orders);
      boolean byClick = number % 5 == 0;
      roster.add(
          new Advertiser(
              "o" + number,
              byClick ? 2 * rate : 0,
              goal,
              Long.MIN_VALUE,
              Long.MAX_VALUE,
              false,
              tags,
              byClick ? 0 : 6 * rate,
              0));
    }
    List<Offer> offers = new ArrayList<>();
    for (int i = 0; i < impressions; i++) {
      offers.add(
          new Offer(
              "i" + i,
              Scenario.INSTANCE.start() + Scenario.DAY * i / impressions,
              0.002 * Math.exp(0.6 * random.nextGaussian()),
              2 * Math.exp(0.8 * random.nextGaussian()),
              KEYS.stream().collect(toMap(key -> key, key -> List.of(value(random)))),
              null));
    }
    return new BookScenario(roster, offers);
  }

  private static String value(Random random) {
    return "v" + random.nextInt(1 + random.nextInt(12));
  }

  /** By the definition, apart from the product's index. */
  static boolean matches(Advertiser order, Offer offer) {
    return Targeting.parse(order.requiredTags()).conditions().stream()
        .allMatch(
            condition ->
                condition.negated()
                    != offer.tags().getOrDefault(condition.key(), List.of()).stream()
                        .anyMatch(
                            value ->
                                condition.values().isEmpty()
                                    || condition.values().contains(value)));
  }
}
