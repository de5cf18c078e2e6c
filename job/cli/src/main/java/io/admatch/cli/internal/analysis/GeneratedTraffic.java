package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A seeded roster and traffic for the demo, tests and benchmarks. The traffic starts on 2 March
 * 2026, and has heavy-tailed (log-normal) weights and a daily curve.
 *
 * @param advertisers how many orders each segment has
 * @param capacity each order's capacity
 * @param size how many impressions there are in all
 */
public record GeneratedTraffic(
    List<String> segments,
    int advertisers,
    int capacity,
    long size,
    Duration period,
    int periods,
    long seed,
    Kind kind) {
  public static final long START = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();

  private static final List<String> PLACEMENTS = List.of("top", "side", "feed", "foot");
  private static final List<String> REGIONS = List.of("north", "east", "south", "west");

  /** Which features of the model the roster and the traffic use. */
  public enum Kind {
    PLAIN,
    /** With exchange prices, which rise somewhat with the weight. */
    PRICED,
    /** With prices and tags, and with orders that have targeting, CPMs and goals over a flight. */
    TARGETED
  }

  /** Creates traffic without prices or tags, for plain orders. */
  public GeneratedTraffic(
      List<String> segments,
      int advertisers,
      int capacity,
      long size,
      Duration period,
      int periods,
      long seed) {
    this(segments, advertisers, capacity, size, period, periods, seed, Kind.PLAIN);
  }

  public GeneratedTraffic withKind(Kind other) {
    return new GeneratedTraffic(
        segments, advertisers, capacity, size, period, periods, seed, other);
  }

  /** Names for a number of segments. */
  public static List<String> numbered(int segments) {
    return IntStream.range(0, segments).mapToObj(number -> "segment-" + number).toList();
  }

  public Map<String, List<Advertiser>> roster() {
    Random random = new Random(seed);
    List<String> ids = IntStream.rangeClosed(1, advertisers).mapToObj(n -> "adv-" + n).toList();
    Map<String, List<Advertiser>> roster = new LinkedHashMap<>();
    for (String segment : segments) {
      List<Advertiser> rows = new ArrayList<>();
      for (String id : ids) {
        double cents = Math.ceil(100 * StrictMath.exp(0.8 * random.nextGaussian()));
        rows.add(
            kind == Kind.TARGETED
                ? order(id, cents / 100, rows.size(), random)
                : new Advertiser(id, cents / 100, capacity));
      }
      roster.put(segment, rows);
    }
    return roster;
  }

  /**
   * Makes a targeted order. Every third order pays a CPM, and every fourth has a goal over all
   * periods.
   */
  private Advertiser order(String id, double value, int number, Random random) {
    String slots = "slot=" + pick(PLACEMENTS, random) + "|" + pick(PLACEMENTS, random);
    String tags =
        pick(
            List.of(
                "",
                slots,
                "region=" + pick(REGIONS, random),
                slots + " & region!=" + pick(REGIONS, random)),
            random);
    boolean byCpm = number % 3 == 0;
    return new Advertiser(
        id,
        byCpm ? 0 : value,
        number % 4 == 0 ? Advertiser.MAX_CAPACITY : capacity,
        START,
        START + periods * period.toMillis(),
        false,
        tags,
        byCpm ? Math.ceil(500 * value) / 100 : 0,
        number % 4 == 0 ? (long) capacity * periods : 0);
  }

  private static String pick(List<String> values, Random random) {
    return values.get(random.nextInt(values.size()));
  }

  /** Generates the impressions in time order. */
  public Stream<Input.Impression> impressions() {
    Random random = new Random(seed + 1);
    return LongStream.range(0, size)
        .mapToObj(
            number -> {
              int segment = random.nextInt(segments.size());
              double quality = random.nextGaussian();
              double weight =
                  Math.min(1, 0.002 * StrictMath.exp((0.6 + 0.2 * (segment % 5)) * quality));
              Double cpm =
                  kind == Kind.PLAIN
                      ? null
                      : Math.ceil(200 * StrictMath.exp(0.3 * quality + 0.6 * random.nextGaussian()))
                          / 100;
              Map<String, List<String>> tags =
                  kind == Kind.TARGETED
                      ? new TreeMap<>(
                          Map.of(
                              "slot",
                              List.of(pick(PLACEMENTS, random)),
                              "region",
                              List.of(pick(REGIONS, random))))
                      : Map.of();
              return new Input.Impression(
                  segments.get(segment),
                  new Offer(
                      "i" + number, timeOf(number, size, period, periods), weight, cpm, tags, null),
                  null);
            });
  }

  /**
   * The timestamp of the impression with the given number. Times are spread so that a period's
   * middle is four times as busy as its ends.
   */
  public static long timeOf(long number, long size, Duration period, int periods) {
    double even = (double) number * periods / size;
    double warped = even + 0.6 * StrictMath.sin(2 * Math.PI * even) / (2 * Math.PI);
    return START + (long) (warped * period.toMillis());
  }
}
