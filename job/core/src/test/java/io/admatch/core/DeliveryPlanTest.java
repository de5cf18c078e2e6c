package io.admatch.core;

import static io.admatch.core.Reservation.ASAP;
import static io.admatch.core.Reservation.EVEN;
import static io.admatch.core.Site.HOUR;
import static io.admatch.core.Site.START;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.between;
import static io.admatch.core.Site.even;
import static io.admatch.core.Site.flight;
import static io.admatch.core.Site.traffic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.core.internal.snapshot.PacingFormat;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reservations allow for each other, and for the forecast being wrong. */
class DeliveryPlanTest {
  /** About 1,000 impressions a day have the tag "third". */
  private static final List<Offer> WEEK = traffic(7);

  private static final Advertiser TAKEOVER = flight("takeover", "third", 4, 7, 0, ASAP, -1);

  private static int won(Site site, String id, double from, double until) {
    return between(site.wonBy(id), from, until).size();
  }

  private static List<Boolean> atRisk(Site site, String id) {
    return site.periods().stream()
        .map(day -> day.of(id))
        .filter(Objects::nonNull)
        .map(standing -> standing.progress().atRisk())
        .toList();
  }

  private static OrderPlan planOn(int day, Site site, String id) {
    return site.periods().get(day).plan().of(id);
  }

  @Test
  void anOrderDeliversBeforeASponsorshipThatIsBookedAhead() {
    Site site = new Site(even("o", "third", 0, 7, 3000), TAKEOVER).play(WEEK).finish();

    assertThat(won(site, "o", 0, 4)).isEqualTo(3000);
    assertThat(won(site, "o", 0, 2)).isBetween(1400, 1900);
    assertThat(won(site, "takeover", 4, 7))
        .isEqualTo(
            between(WEEK, 4, 7).stream()
                .filter(offer -> offer.tags().containsKey("third"))
                .count());
    assertThat(atRisk(site, "o")).containsOnly(false);
    assertThat(planOn(1, site, "o").days().impressions().subList(3, 6)).containsOnly(0L);
  }

  @Test
  void anOrderThatASponsorshipWillStarveIsAtRiskAtOnceAndNamesIt() {
    Site site = new Site(even("o", "third", 0, 7, 5500), TAKEOVER).play(WEEK).finish();

    assertThat(atRisk(site, "o")).containsOnly(true);
    assertThat(site.periods().get(1).of("o").progress().outlook())
        .isCloseTo((long) won(site, "o", 0, 7), withinPercentage(8));
    assertThat(planOn(1, site, "o").rivals()).containsExactly("takeover");
  }

  @Test
  void whenTheSponsorshipIsCancelledTheRestIsSpreadOverAllThatIsLeft() {
    Site site =
        new Site(even("o", "third", 0, 7, 3000), TAKEOVER)
            .play(between(WEEK, 0, 2))
            .remove("takeover")
            .play(between(WEEK, 2, 7))
            .finish();

    int left = 3000 - won(site, "o", 0, 2);
    assertThat(left).isLessThan(1600);
    assertThat(won(site, "o", 2, 7)).isEqualTo(left);
    assertThat(won(site, "o", 4, 7)).isBetween((int) (0.4 * left), (int) (0.7 * left));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 1})
  void anOrderMakesRoomForARivalThatStartsLaterWhateverItsRank(int rank) {
    Site site =
        new Site(
                even("early", "third", 0, 7, 3600), flight("late", "third", 4, 7, 2400, EVEN, rank))
            .play(WEEK)
            .finish();

    assertThat(site.wonBy("early")).hasSize(3600);
    assertThat(site.wonBy("late")).hasSize(2400);
    assertThat(won(site, "early", 4, 7)).as("it is no earlier than it must be").isGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource({"5000, 5000", "7500, 2500"})
  void ordersOfOneRankShareAShortfallInEqualProportionWhateverTheyPay(long first, long second) {
    Advertiser dear =
        new Advertiser(
            "dear", 0, Advertiser.MAX_CAPACITY, at(0), at(7), false, "third", 50, second, EVEN, 0);
    Site site = new Site(even("cheap", "third", 0, 7, first), dear).play(WEEK).finish();

    assertThat(won(site, "cheap", 0, 7) / (double) first)
        .isCloseTo(won(site, "dear", 0, 7) / (double) second, within(0.03))
        .isGreaterThan(0.65);
    assertThat(atRisk(site, "dear").subList(1, 7)).containsOnly(true);
    assertThat(planOn(2, site, "dear").rivals()).containsExactly("cheap");
  }

  @Test
  void rivalsWithFlightsOfDifferentLengthsShareAShortfallToo() {
    Site site =
        new Site(even("long", "third", 0, 7, 7000), even("short", "third", 4, 7, 2500))
            .play(WEEK)
            .finish();

    assertThat(won(site, "long", 0, 7) / 7000.0)
        .isCloseTo(won(site, "short", 0, 7) / 2500.0, within(0.06));
    assertThat(planOn(2, site, "short").outlook())
        .as("before it has begun")
        .isBetween(1400L, 2100L);
  }

  @Test
  void anOrderOfAnEarlierRankLeavesANarrowOrderItsMatchesAndBuysDearerOnes() {
    Site site =
        new Site(even("wide", "", 0, 7, 11_000), flight("narrow", "third", 0, 7, 6000, EVEN, 1))
            .play(WEEK);

    assertThat(site.wonBy("wide")).hasSize(11_000);
    assertThat(site.wonBy("narrow")).hasSize(6000);
  }

  @Test
  void noPlannedDayIsAboveAnOrdersCapacity() {
    Advertiser endless =
        new Advertiser("o", 0, 700, at(0), Long.MAX_VALUE, false, "third", 5, 0, EVEN, 0);

    assertThat(planOn(6, new Site(endless).play(WEEK).finish(), "o").days().impressions())
        .hasSizeGreaterThan(20)
        .allSatisfy(day -> assertThat(day).isLessThanOrEqualTo(701));
  }

  static Stream<Advertiser> harmlessRivals() {
    return Stream.of(
        flight("other tags", "third!=x & morning & later", 4, 7, 0, ASAP, -1),
        flight("served later", "third", 4, 7, 0, ASAP, 1),
        even("small", "third", 4, 7, 900),
        new Advertiser(
            "paused", 0, Advertiser.MAX_CAPACITY, at(4), at(7), true, "third", 9, 0, ASAP, -1));
  }

  @ParameterizedTest
  @MethodSource("harmlessRivals")
  void noOrderDeliversEarlyWithoutAReason(Advertiser rival) {
    Advertiser order = even("o", "third", 0, 7, 2000);
    Site site = new Site(order, rival).play(WEEK);

    assertThat(site.wonBy("o")).hasSize(2000);
    assertThat(won(site, "o", 0, 4))
        .isCloseTo(won(new Site(order).play(WEEK), "o", 0, 4), within(70));
  }

  /** A segment with so many matches, and a hundred other impressions, in each of some hours. */
  private static List<Offer> hourly(int from, int until, IntUnaryOperator matches) {
    Random random = new Random(1);
    List<Offer> offers = new ArrayList<>();
    for (int hour = from; hour < until; hour++) {
      int fitting = matches.applyAsInt(hour);
      for (int i = 0; i < fitting + 20; i++) {
        offers.add(
            new Offer(
                "i" + offers.size(),
                START + hour * HOUR + random.nextInt((int) HOUR),
                0.002,
                2 * Math.exp(0.7 * random.nextGaussian()),
                i < fitting ? Map.of("fits", List.of("yes")) : Map.of(),
                null));
      }
    }
    offers.sort(Comparator.comparingLong(Offer::timestamp));
    return offers;
  }

  @Test
  void oneBusyThursdayIsNotExpectedAgain() {
    List<Offer> offers = hourly(0, 11 * 24, hour -> hour / 24 == 3 ? 160 : 40);
    Site site = new Site(even("o", "fits", 8, 11, 1700)).play(offers);

    assertThat(site.wonBy("o")).hasSize(1700);
    assertThat(won(site, "o", 10, 11)).isBetween(400, 650);
  }

  @Test
  void anEveningOnANewJobIsDeliveredThoughItsTrafficFades() {
    int[] matches = {170, 150, 110, 70, 35};
    Site site =
        new Site(even("o", "fits", 19 / 24.0, 1, 320))
            .play(hourly(19, 24, hour -> matches[hour - 19]));

    assertThat(site.wonBy("o")).hasSize(320);
  }

  @Test
  void aFirstDayIsDeliveredThoughItsAudienceComesOnlyInTheMorning() {
    Site site =
        new Site(even("o", "fits", 0, 1, 400))
            .play(hourly(0, 24, hour -> hour >= 5 && hour < 11 ? 200 : 0));

    assertThat(site.wonBy("o")).hasSize(400);
  }

  @Test
  void anOrderRunsFurtherAheadTheLessIsKnownOfItsTraffic() {
    Site known = new Site(even("o", "fits", 7, 8, 900)).play(hourly(0, 8 * 24, hour -> 60));
    Site unknown = new Site(even("o", "fits", 7, 8, 900)).play(hourly(7 * 24, 8 * 24, hour -> 60));

    assertThat(known.wonBy("o")).hasSize(900);
    assertThat(unknown.wonBy("o")).hasSize(900);
    assertThat(won(known, "o", 7, 7.5)).isBetween(420, 560);
    assertThat(won(unknown, "o", 7, 7.5)).isGreaterThan(600);
  }

  @ParameterizedTest
  @CsvSource({"0.3, -5", "0.1, -5", "0.5, -5", "0.1, 5", "0.3, 5"})
  void aServerWhoseClockIsHoursOffDoesNotUseUpAFlightEarly(double share, int hours) {
    Random random = new Random(2);
    List<Offer> offers =
        hourly(0, 9 * 24, hour -> 40).stream()
            .map(
                offer ->
                    new Offer(
                        offer.id(),
                        offer.timestamp() + (random.nextDouble() < share ? hours * HOUR : 0),
                        offer.weight(),
                        offer.exchangeCpm(),
                        offer.tags(),
                        null))
            .toList();
    Site site = new Site(even("o", "fits", 1, 8, 2000)).play(offers);

    assertThat(site.wonBy("o")).hasSize(2000);
    assertThat(won(site, "o", 1, 4.5)).isBetween(850, 1250);
  }

  @Test
  void aRestoreInTheMiddleOfAPlanChangesNoDecision() {
    Random random = new Random(3);
    List<String> tags = List.of("", "third", "morning", "later", "third!=x");
    List<Advertiser> book =
        IntStream.range(0, 300)
            .mapToObj(
                n ->
                    flight(
                        "o" + n,
                        tags.get(n % 5),
                        random.nextInt(4) / 4.0,
                        1 + random.nextInt(6),
                        20 + random.nextInt(150),
                        EVEN,
                        n % 2))
            .toList();
    MarketRules rules = Site.rules(Policy.GREEDY, Duration.ofDays(1), ZoneOffset.UTC);
    List<Offer> offers = between(WEEK, 0, 0.3);
    Site restored = new Site(rules, book);
    for (int i = 0; i < offers.size(); i++) {
      restored.play(offers.subList(i, i + 1));
      if (i % 7 == 0) {
        restored.restore();
      }
    }
    Site undisturbed = new Site(rules, book).play(offers);

    assertThat(restored.decided).isEqualTo(undisturbed.decided);
    assertThat(PacingFormat.write(restored.segment()))
        .isEqualTo(PacingFormat.write(undisturbed.segment()));
  }

  @Test
  void theLiftComparesWithTheBestPlacingOfTheSameDeliveries() {
    Site site = new Site(even("o", "", 0, 7, 4000)).play(WEEK).finish();

    double best = 0;
    for (int day = 0; day < 7; day++) {
      best +=
          between(WEEK, day, day + 1).stream()
              .mapToDouble(Offer::price)
              .sorted()
              .limit(won(site, "o", day, day + 1))
              .map(price -> 0.005 - price)
              .sum();
    }
    Yields all =
        site.periods().stream().map(Site.Measured::soFar).reduce(Yields.NONE, Yields::plus);
    assertThat(all.optimum() - all.exchangeOnly()).isCloseTo(best, withinPercentage(1));
    assertThat(all.lift()).isGreaterThan(0.95);
  }

  @Test
  void reservationsThatOnlyLoseMoneyAreALossAndNoLiftOfOne() {
    Site site =
        new Site(even("o", "", 0, 2, 1000))
            .play(traffic(2, 3000, random -> 20 + random.nextDouble()))
            .finish();

    assertThat(site.periods())
        .hasSize(2)
        .allSatisfy(
            day -> {
              assertThat(day.soFar().isLoss()).isTrue();
              assertThat(day.soFar().lift()).isNegative();
            });
  }
}
