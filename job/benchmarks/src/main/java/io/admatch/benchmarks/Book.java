package io.admatch.benchmarks;

import static java.util.stream.Collectors.joining;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A seeded publisher's book on one segment, from 2 March 2026 on. Each order asks for a few values
 * of three of the tags, and four in five are reservations that pay by CPM.
 *
 * @param matches about how many orders an impression matches
 * @param capped whether each order also has a {@code capped!=} condition of its own
 */
record Book(int orders, int matches, boolean capped, long size, Duration period, long seed) {
  static final String SEGMENT = "site";

  private static final List<String> KEYS = List.of("size", "section", "geo", "device", "audience");
  private static final int VALUES = 24;
  private static final int CONDITIONS = 3;

  /** The share of the traffic that the goals add up to. */
  private static final double SOLD = 0.4;

  Book withSize(long impressions) {
    return new Book(orders, matches, capped, impressions, period, seed);
  }

  List<Advertiser> roster() {
    Random random = new Random(seed);
    double valuesWanted = VALUES * Math.cbrt((double) matches / orders);
    List<Advertiser> roster = new ArrayList<>();
    for (int number = 0; number < orders; number++) {
      List<String> keys = new ArrayList<>(KEYS);
      Collections.shuffle(keys, random);
      StringJoiner tags = new StringJoiner(" & ");
      for (String key : keys.subList(0, CONDITIONS)) {
        int count = Math.max(1, (int) (valuesWanted + random.nextDouble()));
        tags.add(
            random
                .ints(0, VALUES)
                .distinct()
                .limit(count)
                .mapToObj(String::valueOf)
                .collect(joining("|", key + "=", "")));
      }
      if (capped) {
        tags.add("capped!=o" + number);
      }
      roster.add(order(number, tags.toString(), random));
    }
    return roster;
  }

  private Advertiser order(int number, String tags, Random random) {
    double cents = Math.ceil(200 * StrictMath.exp(0.45 * random.nextGaussian()));
    int goal = 1 + (int) (2 * random.nextDouble() * SOLD * size / orders);
    long end = GeneratedTraffic.START + period.toMillis();
    return number % 5 == 0
        ? new Advertiser(
            "o" + number, cents / 100, goal, GeneratedTraffic.START, end, false, tags, 0, 0)
        : new Advertiser(
            "o" + number,
            0,
            Advertiser.MAX_CAPACITY,
            GeneratedTraffic.START,
            end,
            false,
            tags,
            3 * cents / 100,
            goal,
            Reservation.EVEN,
            0);
  }

  /** In order of time. One user in four has seen enough of some order. */
  Stream<Input.Impression> impressions() {
    Random random = new Random(seed + 1);
    List<List<String>> values =
        IntStream.range(0, VALUES).mapToObj(value -> List.of("" + value)).toList();
    return LongStream.range(0, size)
        .mapToObj(
            number -> {
              Map<String, List<String>> tags = new LinkedHashMap<>();
              KEYS.forEach(key -> tags.put(key, values.get(random.nextInt(VALUES))));
              if (random.nextInt(4) == 0) {
                tags.put("capped", List.of("o" + random.nextInt(60_000)));
              }
              double quality = random.nextGaussian();
              double weight = 0.0015 * StrictMath.exp(0.3 * quality + 0.6 * random.nextGaussian());
              double cpm =
                  Math.ceil(1700 * StrictMath.exp(0.5 * quality + 0.7 * random.nextGaussian()))
                      / 1000;
              long time = GeneratedTraffic.timeOf(number, size, period, 1);
              return new Input.Impression(
                  SEGMENT, new Offer("i" + number, time, weight, cpm, tags, null), null);
            });
  }
}
