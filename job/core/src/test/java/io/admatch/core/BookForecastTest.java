package io.admatch.core;

import static io.admatch.core.Reservation.ASAP;
import static io.admatch.core.Reservation.EVEN;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.between;
import static io.admatch.core.Site.even;
import static io.admatch.core.Site.flight;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.admatch.core.internal.reservation.forecast.Projection;
import io.admatch.core.internal.reservation.forecast.RecordedTraffic;
import io.admatch.core.internal.reservation.plan.BookForecast;
import io.admatch.core.internal.reservation.plan.OrderForecast;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a recording says of booked and proposed orders. Days count from a Monday. */
class BookForecastTest {
  private static final Periods DAYS = new Periods(Duration.ofDays(1), ZoneOffset.UTC);

  /**
   * A workday has 2,400 impressions and a weekend day 1,200. They are spread evenly over the day,
   * over the sections 0 to 3, and over the regions 0 to 2.
   */
  private static List<Offer> traffic(int from, int until) {
    Random random = new Random(from);
    List<Offer> offers = new ArrayList<>();
    for (int day = from; day < until; day++) {
      int count = day % 7 < 5 ? 2400 : 1200;
      for (int i = 0; i < count; i++) {
        offers.add(
            new Offer(
                day + "-" + i,
                at(day + (i + 0.5) / count),
                0.002,
                2 * Math.exp(0.7 * random.nextGaussian()),
                Map.of("section", List.of("" + i % 4), "region", List.of("" + i % 3)),
                null));
      }
    }
    return offers;
  }

  private static Map<String, OrderForecast> forecast(
      List<Offer> past, int firstDay, List<Advertiser> booked, Advertiser... proposed) {
    return forecast(DAYS, past, firstDay, booked, proposed);
  }

  private static Map<String, OrderForecast> forecast(
      Periods periods,
      List<Offer> past,
      int firstDay,
      List<Advertiser> booked,
      Advertiser... proposed) {
    RecordedTraffic recorded =
        new RecordedTraffic(
            Stream.concat(booked.stream(), Stream.of(proposed)).toList(), ZoneOffset.UTC, 4096);
    past.forEach(recorded::add);
    return new BookForecast(
            recorded,
            new Projection(recorded, 1),
            booked.size(),
            periods,
            LocalDate.of(2026, 3, 2).plusDays(firstDay),
            order -> 0,
            Long.MIN_VALUE)
        .orders(() -> {}).stream()
            .collect(Collectors.toMap(order -> order.order().id(), order -> order));
  }

  private static Map<String, OrderForecast> weekAfterAWeek(
      List<Advertiser> booked, Advertiser... proposed) {
    return forecast(traffic(0, 7), 7, booked, proposed);
  }

  private static void assertAbout(Long actual, long expected) {
    assertThat(actual).isCloseTo(expected, within(20 + expected / 50));
  }

  @Test
  void aBookedOrderMovesToItsOtherMatchesToMakeRoom() {
    // Each section has 3,600 impressions in the week.
    OrderForecast proposal =
        weekAfterAWeek(
                List.of(even("wide", "section=0|1", 7, 14, 4500)),
                even("new", "section=0", 7, 14, 3000))
            .get("new");

    assertAbout(proposal.matched(), 3600);
    assertAbout(proposal.available(), 2700);
    assertThat(proposal.fits()).isFalse();
    assertThat(proposal.contending())
        .singleElement()
        .satisfies(rival -> assertAbout(rival.shared(), 3600));
  }

  @Test
  void whatIsPossibleCountsOnLaterRanksGivingWayAndOtherOrdersTakeNothing() {
    Map<String, OrderForecast> orders =
        weekAfterAWeek(
            List.of(
                even("first", "section=0", 7, 14, 1000),
                flight("last", "section=0", 7, 14, 2000, EVEN, 1),
                new Advertiser("clicks", 2, 1000)),
            even("new", "section=0", 7, 14, 500));

    assertAbout(orders.get("new").available(), 600);
    assertAbout(orders.get("new").possible(), 2600);
    assertThat(orders.get("new").fits()).isTrue();
    assertThat(orders.get("clicks").outlook()).isNull();
  }

  @Test
  void aSponsorshipTakesItsDaysAndThePlanMovesABookedOrderOffThem() {
    Map<String, OrderForecast> orders =
        weekAfterAWeek(
            List.of(
                even("o", "section=0", 7, 14, 1200), flight("takeover", "", 10, 14, 0, ASAP, -1)),
            even("new", "section=0", 7, 14, 1));

    assertThat(orders.get("o").outlook()).isEqualTo(1200);
    assertAbout(orders.get("takeover").outlook(), 7200);
    assertAbout(orders.get("new").available(), 600);
  }

  @Test
  void anOversoldRankSharesItsShortfallAndAnEarlierRankHasNone() {
    Map<String, OrderForecast> orders =
        weekAfterAWeek(
            List.of(
                flight("first", "section=0", 7, 14, 1200, EVEN, -1),
                even("large", "section=0", 7, 14, 3000),
                even("small", "section=0", 7, 14, 1000)));

    assertThat(orders.get("first").outlook()).isEqualTo(1200);
    assertAbout(orders.get("large").outlook(), 1800);
    assertAbout(orders.get("small").outlook(), 600);
  }

  @Test
  void aGoalForEachDayFailsOnTheDaysThatHaveTooFew() {
    Advertiser daily =
        new Advertiser("daily", 0, 400, at(7), at(14), false, "section=0", 5, 0, EVEN, 0);
    OrderForecast order = weekAfterAWeek(List.of(daily)).get("daily");

    assertThat(order.goal()).isEqualTo(2800);
    assertAbout(order.outlook(), 5 * 400 + 2 * 300);
    assertThat(order.fits()).isFalse();
  }

  @Test
  void aGoalForEachHourFailsInTheHoursThatHaveTooFew() {
    Advertiser hourly = new Advertiser("hourly", 0, 20, at(7), at(14), false, "", 5, 0, EVEN, 0);
    List<Offer> daytime =
        traffic(0, 7).stream()
            .filter(offer -> offer.timestamp() % Site.DAY >= 6 * Site.HOUR)
            .toList();
    OrderForecast order =
        forecast(new Periods(Duration.ofHours(1), ZoneOffset.UTC), daytime, 7, List.of(hourly))
            .get("hourly");

    assertThat(order.goal()).isEqualTo(7 * 24 * 20);
    assertAbout(order.outlook(), 7 * 18 * 20);
  }

  @Test
  void anAsapOrderTakesItsFirstDaysAndLeavesTheRest() {
    Map<String, OrderForecast> orders =
        weekAfterAWeek(
            List.of(flight("asap", "section=0", 7, 14, 1800, ASAP, -1)),
            even("early", "section=0", 7, 10, 1),
            even("late", "section=0", 10, 14, 1));

    assertAbout(orders.get("early").available(), 0);
    assertAbout(orders.get("late").available(), 1800);
  }

  @Test
  void aSponsorshipKeepsItsPlaceHoweverManyRanksThereAre() {
    List<Advertiser> book =
        new ArrayList<>(
            List.of(
                even("o", "section=0", 7, 14, 3000),
                flight("takeover", "section=0", 11, 14, 0, ASAP, -1)));
    IntStream.range(1, 40)
        .forEach(rank -> book.add(flight("r" + rank, "section=1", 7, 14, 10, EVEN, rank)));

    assertAbout(weekAfterAWeek(book).get("o").outlook(), 2400);
  }

  @Test
  void aRunningSponsorshipsOutlookIncludesWhatItHasHad() {
    assertAbout(
        weekAfterAWeek(List.of(flight("o", "section=0", 0, 14, 0, ASAP, 0))).get("o").outlook(),
        7200);
  }

  @Test
  void aBadSaturdaySaysNothingOfTheSunday() {
    List<Offer> past = new ArrayList<>(traffic(0, 7));
    past.removeAll(between(past, 5.05, 5.95));

    assertAbout(
        forecast(past, 7, List.of(), even("new", "", 13, 14, 1)).get("new").matched(), 1200);
  }

  @Test
  void anAudienceThatCameOnOneDayIsMarkedAsIrregular() {
    List<Offer> past = new ArrayList<>(traffic(0, 7));
    IntStream.range(0, 500)
        .forEach(
            n ->
                past.add(
                    new Offer("n" + n, at(1.5), 0.002, null, Map.of("letter", List.of("")), null)));
    Map<String, OrderForecast> orders =
        forecast(
            past,
            7,
            List.of(),
            even("once", "letter", 7, 14, 1),
            even("daily", "section=0", 7, 14, 1));

    assertThat(orders.get("once").isIrregular()).isTrue();
    assertThat(orders.get("daily").isIrregular()).isFalse();
  }

  @Test
  void aRunningOrderIsTakenToBeOnItsPace() {
    Map<String, OrderForecast> orders =
        weekAfterAWeek(
            List.of(even("running", "section=0", 0, 14, 4000)), even("new", "section=0", 7, 14, 1));

    assertAbout(orders.get("new").available(), 1600);
  }

  @Test
  void oneUnusualDayAStrayAndTheSequenceOfTheFileHardlyMatter() {
    List<Offer> past = new ArrayList<>(traffic(0, 14));
    for (int times = 0; times < 3; times++) {
      past.addAll(traffic(10, 11));
    }
    past.add(new Offer("stray", at(4000), 0.002));
    Collections.shuffle(past, new Random(1));

    assertAbout(
        forecast(past, 14, List.of(), even("new", "", 17, 18, 1)).get("new").matched(), 2400);
  }

  @Test
  void theHalvesOfADayAtBothEndsOfARecordingCountAsWeeksOfThatWeekday() {
    List<Offer> past =
        between(
            Stream.of(traffic(0, 15), traffic(0, 1), traffic(7, 8), traffic(14, 15))
                .flatMap(List::stream)
                .toList(),
            0.5,
            14.5);

    assertAbout(
        forecast(past, 21, List.of(), even("new", "", 21, 22, 1)).get("new").matched(), 4800);
  }

  @Test
  void aWeekdayThatIsBusyEveryWeekIsExpectedToBeBusyAgain() {
    List<Offer> past =
        Stream.of(traffic(0, 14), traffic(3, 4), traffic(10, 11)).flatMap(List::stream).toList();

    assertAbout(
        forecast(past, 14, List.of(), even("new", "", 17, 18, 1)).get("new").matched(), 4800);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.5, 1.5", "0.25, 2.75"})
  void aDayOrTwoOfTrafficStandsForEveryDay(double from, double until) {
    List<Offer> past = between(traffic(0, 3), from, until);

    assertAbout(
        forecast(past, 7, List.of(), even("new", "region=0", 7.5, 10, 1)).get("new").matched(),
        2000);
  }

  @Test
  void anOrderSoldAtFourFifthsOfWhatIsAvailableIsDeliveredAndCostsTheOthersNothing() {
    Random random = new Random(1);
    List<Advertiser> book = new ArrayList<>();
    for (int n = 0; n < 24; n++) {
      int start = 14 + random.nextInt(4);
      String tags = "section=%d|%d & region=%d".formatted(n % 4, random.nextInt(4), n % 3);
      book.add(flight("o" + n, tags, start, start + 4, 250 + random.nextInt(150), EVEN, n % 2));
    }
    book.add(flight("takeover", "section=1 & region=0", 18, 20, 0, ASAP, -1));
    OrderForecast room =
        forecast(traffic(0, 14), 14, book, even("new", "section=0|1", 14, 21, 1)).get("new");
    assertThat(room.available()).isBetween(1000L, (long) (0.8 * room.matched()));
    long goal = (long) (0.8 * room.available());

    List<Offer> future = traffic(0, 21);
    Site without = new Site(book.toArray(Advertiser[]::new)).play(future);
    Site with =
        new Site(book.toArray(Advertiser[]::new))
            .update(even("new", "section=0|1", 14, 21, goal))
            .play(future);

    assertThat(with.wonBy("new")).hasSize((int) goal);
    assertThat(book.stream().mapToInt(order -> with.wonBy(order.id()).size()).sum())
        .isGreaterThan(
            (int) (0.99 * book.stream().mapToInt(order -> without.wonBy(order.id()).size()).sum()));
  }
}
