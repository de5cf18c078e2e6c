package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The roster and traffic of {@code demo --exchange}: one site's week, with ten reservations and
 * four orders that pay by the click.
 */
public final class DemoBook {
  public static final long SIZE = 100_000;

  private static final String SITE = "site";
  private static final Duration DAY = Duration.ofDays(1);
  private static final int DAYS = 7;
  private static final List<String> SECTIONS = List.of("news", "sports", "travel", "business");
  private static final List<String> SLOTS = List.of("top", "side", "feed", "foot");

  private DemoBook() {}

  public static Map<String, List<Advertiser>> roster() {
    return Map.of(
        SITE,
        List.of(
            reservation("bank", "section=business", 0, 5, 9, 6000, Reservation.EVEN, 0),
            reservation("airline", "section=travel|news", 0, 7, 6.5, 12_000, Reservation.EVEN, 0),
            reservation("airline-bonus", "section=travel", 0, 7, 0, 1500, Reservation.EVEN, 1),
            reservation("coffee", "reader=commuter", 1, 7, 7, 2500, Reservation.EVEN, 0),
            reservation("trainers", "section=sports", 0, 7, 5, 7000, Reservation.EVEN, 0),
            reservation("carmaker", "slot=top|side", 2, 7, 8, 8000, Reservation.EVEN, 0),
            reservation("grocer", "", 0, 7, 3, 10_000, Reservation.EVEN, 1),
            // Sold for more than there is, so that it shows as at risk.
            reservation(
                "cruises", "section=travel & slot=top", 0, 7, 11, 9000, Reservation.EVEN, 0),
            reservation("premiere", "section=news & slot=top", 4, 6, 14, 1200, Reservation.ASAP, 0),
            reservation("cup-final", "section=sports & slot=top", 5, 6, 18, 0, Reservation.ASAP, 0),
            byClick("games", "slot=feed", 2.4, 500),
            byClick("insurer", "section=news|business", 3.1, 300),
            byClick("hotels", "section=travel", 1.8, 400),
            byClick("streaming", "", 1.2, 800)));
  }

  private static Advertiser reservation(
      String id,
      String tags,
      int fromDay,
      int untilDay,
      double cpm,
      long goal,
      Reservation kind,
      int rank) {
    return new Advertiser(
        id,
        0,
        Advertiser.MAX_CAPACITY,
        startOf(fromDay),
        startOf(untilDay),
        false,
        tags,
        cpm,
        goal,
        kind,
        rank);
  }

  private static Advertiser byClick(String id, String tags, double value, int daily) {
    return new Advertiser(id, value, daily, startOf(0), startOf(DAYS), false, tags, 0, 0);
  }

  private static long startOf(int day) {
    return GeneratedTraffic.START + day * DAY.toMillis();
  }

  /**
   * The week's impressions in time order. Commuters come in the morning, and business is read on
   * weekdays.
   */
  public static Stream<Input.Impression> impressions() {
    Random random = new Random(1);
    return LongStream.range(0, SIZE).mapToObj(number -> impression(number, random));
  }

  /** The impressions with their beacons. Nine ads in ten are shown. */
  public static Stream<Input.Traffic> traffic() {
    return GeneratedBeacons.among(impressions(), 0.9);
  }

  private static Input.Impression impression(long number, Random random) {
    long time = GeneratedTraffic.timeOf(number, SIZE, DAY, DAYS);
    int hour = Duration.ofMillis(time - GeneratedTraffic.START).toHoursPart();
    Map<String, List<String>> tags = new TreeMap<>();
    tags.put("section", List.of(SECTIONS.get(random.nextInt(time < startOf(5) ? 4 : 3))));
    tags.put("slot", List.of(SLOTS.get(random.nextInt(SLOTS.size()))));
    if (hour >= 6 && hour < 10 && random.nextBoolean()) {
      tags.put("reader", List.of("commuter"));
    }
    double quality = random.nextGaussian();
    double weight = 0.002 * StrictMath.exp(0.7 * quality);
    double cpm = Math.ceil(200 * StrictMath.exp(0.3 * quality + 0.6 * random.nextGaussian())) / 100;
    return new Input.Impression(SITE, new Offer("i" + number, time, weight, cpm, tags, null), null);
  }
}
