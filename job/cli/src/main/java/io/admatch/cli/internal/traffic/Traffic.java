package io.admatch.cli.internal.traffic;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Seeded traffic with heavy-tailed (log-normal) weights and a daily curve, from 2 March 2026 on.
 *
 * @param advertisers how many each segment has
 * @param capacity of each advertiser
 * @param size how many impressions there are in all
 */
public record Traffic(
    List<String> segments,
    int advertisers,
    int capacity,
    long size,
    Duration period,
    int periods,
    long seed) {

  public static final long START = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();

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
        rows.add(new Advertiser(id, cents / 100, capacity));
      }
      roster.put(segment, rows);
    }
    return roster;
  }

  /** In order of time. */
  public Stream<Input.Arrival> impressions() {
    Random random = new Random(seed + 1);
    return LongStream.range(0, size)
        .mapToObj(
            number -> {
              int segment = random.nextInt(segments.size());
              double spread = 0.6 + 0.2 * (segment % 5);
              double weight = 0.002 * StrictMath.exp(spread * random.nextGaussian());
              return new Input.Arrival(
                  "i" + number, segments.get(segment), timeOf(number), Math.min(1, weight));
            });
  }

  /** Evenly spaced numbers, warped so that a period's middle is four times as busy as its ends. */
  private long timeOf(long number) {
    double even = (double) number * periods / size;
    double warped = even + 0.6 * StrictMath.sin(2 * Math.PI * even) / (2 * Math.PI);
    return START + (long) (warped * period.toMillis());
  }
}
