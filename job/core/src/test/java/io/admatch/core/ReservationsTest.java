package io.admatch.core;

import static io.admatch.core.Reservation.ASAP;
import static io.admatch.core.Reservation.EVEN;
import static io.admatch.core.Site.DAY;
import static io.admatch.core.Site.HOUR;
import static io.admatch.core.Site.START;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.between;
import static io.admatch.core.Site.even;
import static io.admatch.core.Site.flight;
import static io.admatch.core.Site.traffic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets an impression, and what the metrics say of each promise. */
class ReservationsTest {
  private static final List<Offer> WEEK = traffic(7);
  private static final int MATCHES =
      (int) WEEK.stream().filter(offer -> offer.tags().containsKey("third")).count();

  private static List<Boolean> atRisk(Site site, String id) {
    return site.periods().stream().map(day -> day.of(id).progress().atRisk()).toList();
  }

  @Test
  void underAShortageTheLowerRankIsServedFirstWhateverItPays() {
    Advertiser dear =
        new Advertiser(
            "dear", 0, Advertiser.MAX_CAPACITY, at(0), at(7), false, "third", 50, 5000, EVEN, 1);
    Site site = new Site(dear, flight("first", "third", 0, 7, 5000, EVEN, -1)).play(WEEK).finish();

    assertThat(site.wonBy("first")).hasSize(5000);
    assertThat(site.wonBy("dear").size()).isBetween(MATCHES - 5000 - 300, MATCHES - 5000);
    assertThat(atRisk(site, "first")).containsOnly(false);
    assertThat(atRisk(site, "dear").subList(1, 7)).containsOnly(true);
    assertThat(site.periods().get(5).of("dear").progress().outlook())
        .isCloseTo((long) site.wonBy("dear").size(), withinPercentage(25));
  }

  @Test
  void aSponsorshipTakesEveryMatchAtAnyPriceAndIsNeverAtRisk() {
    Site site =
        new Site(flight("o", "third", 0, 7, 0, ASAP, 0), new Advertiser("clicks", 1000, 100))
            .play(WEEK)
            .finish();

    assertThat(site.wonBy("o")).hasSize(MATCHES);
    long matchedSoFar = 0;
    for (var day : site.periods()) {
      matchedSoFar += day.of("o").matched();
      assertThat(day.of("o").progress()).isEqualTo(new Progress(null, matchedSoFar, null, null));
    }
    assertThat(matchedSoFar).isEqualTo(MATCHES);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSponsorshipYieldsToAnEvenOrderOfItsRankOrALower(int rank) {
    Site site =
        new Site(flight("sponsor", "third", 0, 7, 0, ASAP, rank), even("o", "third", 0, 7, 2000))
            .play(WEEK)
            .finish();

    assertThat(site.wonBy("o")).hasSize(2000);
    assertThat(between(site.wonBy("o"), 0, 3.5).size()).isBetween(700, 1200);
    assertThat(site.wonBy("sponsor")).hasSize(MATCHES - 2000);
    assertThat(atRisk(site, "o")).containsOnly(false);
  }

  @Test
  void asapTakesTheFirstMatchesUpToItsGoal() {
    assertThat(new Site(flight("o", "third", 1, 7, 2500, ASAP, 0)).play(WEEK).wonBy("o"))
        .isEqualTo(
            between(WEEK, 1, 7).stream()
                .filter(offer -> offer.tags().containsKey("third"))
                .limit(2500)
                .toList());
  }

  @Test
  void onlyACandidateBids() {
    Allocator allocator =
        new Allocator(
            new Instance("site", START, START + DAY),
            new Strategy(Policy.GREEDY, 1),
            List.of(flight("o", "", 0, 1, 0, ASAP, 0)));

    assertThat(allocator.offer(new Offer("1", START, 1, 9.0, Map.of(), Map.of("other", 1.0))))
        .isNull();
    assertThat(allocator.offer(new Offer("2", START, 1, 9.0, Map.of(), Map.of("o", 0.0))))
        .isEqualTo(new Assignment("o", 0.005, null));
    assertThat(allocator.exchangeOnly()).isEqualTo(0.018);
    assertThat(allocator.optimumEstimated()).isTrue();
  }

  @Test
  void allocatorsThatShareTheirFlightsDecideAsTheJobDoes() {
    List<Advertiser> roster = List.of(even("o", "morning", 2, 5, 200));
    Flights flights = new Flights(ZoneOffset.UTC);
    List<Offer> won = new ArrayList<>();
    for (int day = 0; day < 7; day++) {
      Allocator allocator =
          new Allocator(
              new Instance("site", at(day), at(day + 1)),
              new Strategy(Policy.PLANNED, 1),
              roster,
              null,
              flights);
      between(WEEK, day, day + 1).stream()
          .filter(offer -> allocator.offer(offer) != null)
          .forEach(won::add);
    }

    assertThat(won).hasSize(200).isEqualTo(new Site(roster.get(0)).play(WEEK).wonBy("o"));
  }

  @Test
  void aGoalOfTwiceTheTrafficIsAtRiskByTheSecondDay() {
    Site site = new Site(even("o", "third", 0, 7, 2L * MATCHES)).play(WEEK).finish();

    assertThat(atRisk(site, "o").subList(1, 7)).containsOnly(true);
    assertThat(site.periods().get(1).of("o").progress().outlook())
        .isCloseTo((long) MATCHES, withinPercentage(15));
    assertThat(site.periods().get(6).of("o").progress().delivered())
        .isCloseTo((long) MATCHES, withinPercentage(1));
  }

  @Test
  void aCapacityThatIsTooLowForTheGoalPutsItAtRisk() {
    Site site =
        new Site(new Advertiser("o", 0, 100, at(0), at(7), false, "", 5, 1000, EVEN, 0))
            .play(WEEK)
            .finish();

    assertThat(site.periods().subList(1, 7))
        .map(day -> day.of("o").progress().outlook())
        .containsOnly(700L);
    assertThat(site.wonBy("o")).hasSize(700);
  }

  @Test
  void dueFollowsTheMatchesAndDeliveredAddsUpTheBills() {
    Site site = new Site(even("o", "morning", 1, 5, 400)).play(WEEK).finish();

    assertThat(site.measured)
        .filteredOn(span -> span.of("o") != null)
        .hasSizeGreaterThan(90)
        .allSatisfy(
            span -> {
              Progress progress = span.of("o").progress();
              long days = (span.end() - at(1)) / DAY;
              double mornings =
                  days + Math.min(1, Math.max(0, (span.end() % DAY - 6.0 * HOUR) / (5 * HOUR)));
              assertThat(progress.goal()).isEqualTo(400);
              assertThat(progress.delivered())
                  .isEqualTo(
                      site.wonBy("o").stream()
                          .filter(offer -> offer.timestamp() < span.end())
                          .count());
              assertThat((double) progress.due()).isCloseTo(100 * mornings, within(30.0));
              assertThat(progress.outlook()).isEqualTo(400);
            });
  }

  @Test
  void aChangeOfKindActsFromTheNextPeriodAndTheCountCarriesOver() {
    Advertiser reserved = even("o", "", 0, 7, 4000);
    Advertiser released =
        new Advertiser("o", 0, reserved.capacity(), at(0), at(7), false, "", 5, 4000);
    Site site =
        new Site(released)
            .play(between(WEEK, 0, 1.5))
            .update(reserved)
            .play(between(WEEK, 1.5, 3.5))
            .update(released)
            .play(between(WEEK, 3.5, 4.5))
            .update(flight("o", "", 0, 7, 4000, ASAP, 0))
            .play(between(WEEK, 4.5, 7))
            .finish();

    assertThat(site.periods())
        .map(day -> day.of("o").progress() != null)
        .containsExactly(false, false, true, true, false, true, true);
    assertThat(site.periods().get(2).of("o").progress().due())
        .isBetween(site.periods().get(1).of("o").delivery().credited() * 2, 2200L);
    assertThat(site.wonBy("o")).hasSize(4000).allMatch(offer -> offer.timestamp() < at(6));
  }

  @Test
  void aNewFlightOfTheSameAdvertiserStartsAfresh() {
    Site site =
        new Site(even("o", "", 0, 2, 1000))
            .play(between(WEEK, 0, 2.5))
            .update(even("o", "third", 3, 7, 800))
            .play(between(WEEK, 2.5, 7))
            .finish();

    assertThat(between(site.wonBy("o"), 3, 7)).hasSize(800);
    assertThat(site.periods().get(4).of("o").progress().due())
        .isCloseTo(400L, withinPercentage(20));
  }

  @Test
  void aShuffledFileStillGivesMostOfTheGoal() {
    List<Offer> shuffled = new ArrayList<>(WEEK);
    Collections.shuffle(shuffled, new Random(1));

    assertThat(new Site(even("o", "", 0, 7, 4000)).play(shuffled).wonBy("o").size())
        .isBetween(3000, 4000);
  }

  @Test
  void whatWasLearnedIsForgottenAWeekAfterTheLastReservation() {
    List<Offer> traffic = traffic(11, 300, Random::nextDouble);
    Site site =
        new Site(even("o", "", 0, 1, 10), new Advertiser("clicks", 2, 10))
            .play(between(traffic, 0, 7));
    assertThat(site.segment().reservations().isEmpty()).isFalse();

    assertThat(site.play(between(traffic, 7, 11)).segment().reservations().isEmpty()).isTrue();
  }

  @Test
  void anOrderPrintsItsReservationOnlyIfItHasOne() {
    assertThat(new Advertiser("a", 2, 1).toString())
        .endsWith("requiredTags=, contractCpm=0.0, flightCapacity=0]");
    assertThat(even("o", "", 0, 7, 9).toString())
        .endsWith("flightCapacity=9, reservation=even, reservationRank=0]");
  }

  @Test
  void anEvenReservationNeedsAGoal() {
    assertThatThrownBy(() -> flight("o", "", 0, 7, 0, EVEN, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("flight capacity");
  }

  @ParameterizedTest
  @ValueSource(longs = {200, 5000})
  void aSecondFlightInOnePeriodGetsItsOwnGoal(long firstGoal) {
    Site site =
        new Site(even("o", "", 0, 0.4, firstGoal))
            .play(between(WEEK, 0, 0.45))
            .update(even("o", "", 0.5, 1, 100))
            .play(between(WEEK, 0.45, 0.7));
    site.restore();
    site.play(between(WEEK, 0.7, 2)).finish();

    assertThat(between(site.wonBy("o"), 0.5, 2)).hasSize(100);
    assertThat(site.periods().get(0).of("o").progress().delivered()).isEqualTo(100);
  }

  @Test
  void aFlightCapacityThatIsGivenToASponsorshipCountsAtOnce() {
    Site site =
        new Site(flight("o", "", 0, 7, 0, ASAP, 0))
            .play(between(WEEK, 0, 0.3))
            .update(flight("o", "", 0, 7, 500, ASAP, 0))
            .play(between(WEEK, 0.3, 7));

    assertThat(between(site.wonBy("o"), 0.3, 7)).hasSize(500);
  }

  @Test
  void aStrayTimestampDoesNotFixTheGoalOfALaterDay() {
    Site site =
        new Site(new Advertiser("o", 0, 600, at(0), at(7), false, "", 5, 0, EVEN, 0))
            .play(between(WEEK, 0, 0.5))
            .play(List.of(new Offer("stray", at(3.5), 0.002, 2.0, Map.of(), null)))
            .update(new Advertiser("o", 0, 200, at(0), at(7), false, "", 5, 0, EVEN, 0))
            .play(between(WEEK, 0.5, 5))
            .finish();

    assertThat(site.periods())
        .map(day -> day.of("o").progress().delivered())
        .containsExactly(600L, 200L, 200L, 200L, 200L);
  }

  @Test
  void aRemovalPutsAtRiskOnlyThePeriodsThatHaveImpressionsAfterIt() {
    Site site =
        new Site(even("o", "", 0, 7, 4000), new Advertiser("clicks", 2, 10))
            .play(between(WEEK, 0, 1.5))
            .remove("o")
            .play(between(WEEK, 1.5, 2))
            .finish();

    assertThat(atRisk(site, "o")).containsExactly(false, true);
  }
}
