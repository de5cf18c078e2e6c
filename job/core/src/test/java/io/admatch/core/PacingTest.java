package io.admatch.core;

import static io.admatch.core.Reservation.EVEN;
import static io.admatch.core.Site.DAY;
import static io.admatch.core.Site.HOUR;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.between;
import static io.admatch.core.Site.even;
import static io.admatch.core.Site.flight;
import static io.admatch.core.Site.rules;
import static io.admatch.core.Site.traffic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A reservation is delivered in full, and in step with its own matches. */
class PacingTest {
  private static final List<Offer> WEEK = traffic(7);

  private static void assertInFullAndEvenly(
      Site site, Advertiser order, double drift, double lumps) {
    List<Offer> won = site.wonBy(order.id());
    List<Offer> matches =
        site.decided.stream()
            .map(Site.Decided::offer)
            .filter(offer -> offer.timestamp() >= order.start() && offer.timestamp() < order.end())
            .filter(
                offer ->
                    order.requiredTags().isEmpty()
                        || offer.tags().containsKey(order.requiredTags()))
            .toList();
    assertThat(won).hasSize((int) order.flightCapacity());
    assertThat(drift(won, matches)).as("drift").isLessThan(drift);
    for (int quarter = 0; quarter < 4; quarter++) {
      assertThat(shareIn(quarter, won))
          .as("quarter " + quarter)
          .isCloseTo(shareIn(quarter, matches), within(lumps));
    }
  }

  private static void assertInFullAndEvenly(Site site, Advertiser order) {
    assertInFullAndEvenly(site, order, 0.12, 0.08);
  }

  private static double drift(List<Offer> won, List<Offer> matches) {
    double greatest = 0;
    for (int come = 0, delivered = 0; delivered < won.size(); come++) {
      delivered += matches.get(come).equals(won.get(delivered)) ? 1 : 0;
      greatest =
          Math.max(
              greatest, Math.abs((double) delivered / won.size() - (come + 1.0) / matches.size()));
    }
    return greatest;
  }

  private static double shareIn(int quarter, List<Offer> offers) {
    return offers.stream().filter(offer -> offer.timestamp() % DAY / (6 * HOUR) == quarter).count()
        / (double) offers.size();
  }

  private static double meanCpm(List<Offer> offers) {
    return offers.stream().mapToDouble(Offer::exchangeCpm).average().orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void underEveryPolicyAnEvenReservationTakesCheapImpressionsAndSparesTheNights(Policy policy) {
    Advertiser order = even("o", "", 0, 7, 4000);
    Site site =
        new Site(
                rules(policy, Duration.ofDays(1), ZoneOffset.UTC),
                List.of(order, new Advertiser("clicks", 2, 200)))
            .play(WEEK)
            .finish();

    // A new job runs ahead in its first morning, since it has seen nothing but a night.
    assertInFullAndEvenly(site, order, 0.12, 0.11);
    assertThat(meanCpm(site.wonBy("o"))).isLessThan(0.45 * meanCpm(WEEK));
    assertThat(site.periods())
        .allSatisfy(day -> assertThat(day.of("clicks").delivery().credited()).isGreaterThan(100));
  }

  @Test
  void aMorningAudienceIsLearnedBeforeItsFlight() {
    Advertiser order = even("o", "morning", 2, 5, 200);
    assertInFullAndEvenly(new Site(order).play(WEEK), order);
  }

  @Test
  void aMorningAudienceThatWasNeverSeenIsStillDeliveredInFull() {
    Advertiser order = even("o", "morning", 0, 7, 450);
    assertInFullAndEvenly(new Site(order).play(WEEK), order, 0.15, 0.08);
  }

  @Test
  void aWeekdayAudienceGetsItsGoalByFriday() {
    Advertiser order = even("o", "weekday", 9, 14, 1500);
    assertInFullAndEvenly(new Site(order).play(traffic(14)), order);
  }

  @Test
  void aFlightThatEndsAtSixDoesNotCountOnItsLastNight() {
    Advertiser order = even("o", "third", 1, 4.25, 2000);
    assertInFullAndEvenly(new Site(order).play(WEEK), order);
  }

  @ParameterizedTest
  @CsvSource({"200, 0.7", "2, 0", "0, 0"})
  void deliveryIsFullAndEvenWithHighConstantOrNoExchangePrices(double cpm, double spread) {
    Advertiser order = even("o", "", 0, 7, 4000);
    Site site = new Site(order, new Advertiser("clicks", 2, 200));
    assertInFullAndEvenly(
        site.play(traffic(7, 3000, random -> cpm * Math.exp(spread * random.nextGaussian()))),
        order);
  }

  @Test
  void pricesThatRiseTenfoldAndTrafficThatHalvesAreMadeUpFor() {
    Advertiser order = even("o", "", 0, 7, 4000);
    Site site =
        new Site(order)
            .play(between(WEEK, 0, 3))
            .play(between(traffic(7, 1500, random -> 20 * Math.exp(random.nextGaussian())), 3, 7));
    assertInFullAndEvenly(site, order, 0.25, 0.1);
  }

  @Test
  void aBonusLineIsDeliveredAndBilledNothing() {
    Advertiser bonus =
        new Advertiser(
            "o", 0, Advertiser.MAX_CAPACITY, at(0), at(7), false, "third", 0, 1500, EVEN, 0);
    Site site = new Site(bonus).play(WEEK).finish();

    assertInFullAndEvenly(site, bonus);
    assertThat(site.periods()).allSatisfy(day -> assertThat(day.soFar().value()).isZero());
  }

  @Test
  void aReservationThatPaysByTheClickGetsLikelierClicksAndDisposesOfNone() {
    Advertiser order =
        new Advertiser("o", 3, Advertiser.MAX_CAPACITY, at(0), at(7), false, "", 0, 2000, EVEN, 0);
    Site site = new Site(order).play(WEEK).finish();

    assertInFullAndEvenly(site, order);
    double clicks = site.wonBy("o").stream().mapToDouble(Offer::weight).sum();
    assertThat(clicks / 2000)
        .isGreaterThan(2 * WEEK.stream().mapToDouble(Offer::weight).average().orElseThrow());
    assertThat(site.periods().stream().mapToDouble(day -> day.soFar().value()).sum())
        .isCloseTo(3 * clicks, within(1e-9));
    assertThat(site.decided)
        .noneMatch(each -> each.assignment() != null && each.assignment().disposed() != null);
  }

  @ParameterizedTest
  @ValueSource(longs = {8000, 2500})
  void aNewGoalIsSpreadOverWhatIsLeft(long goal) {
    Site site = new Site(even("o", "", 0, 7, 4000)).play(between(WEEK, 0, 3.5));
    int before = site.wonBy("o").size();
    site.update(even("o", "", 0, 7, goal)).play(between(WEEK, 3.5, 7));

    assertThat(site.wonBy("o")).hasSize((int) goal);
    assertThat(drift(site.wonBy("o").subList(before, (int) goal), between(WEEK, 3.5, 7)))
        .as("a weekend that has never been seen makes it run ahead")
        .isLessThan(0.18);
  }

  @Test
  void aGoalLoweredBelowWhatIsDeliveredEndsTheDeliveryAtOnce() {
    Site site = new Site(even("o", "", 0, 7, 4000)).play(between(WEEK, 0, 3.5));
    int before = site.wonBy("o").size();

    assertThat(site.update(even("o", "", 0, 7, 1000)).play(between(WEEK, 3.5, 7)).wonBy("o"))
        .hasSize(before);
  }

  @ParameterizedTest
  @CsvSource({"4, 7", "7, 2.9"})
  void aFlightThatIsExtendedOrCutShortKeepsItsCount(double end, double newEnd) {
    Site site = new Site(even("o", "", 0, end, 1400)).play(between(WEEK, 0, 2.3));
    int before = site.wonBy("o").size();
    site.update(even("o", "", 0, newEnd, 1400)).play(between(WEEK, 2.3, 7));

    assertThat(site.wonBy("o")).hasSize(1400);
    assertThat(drift(site.wonBy("o").subList(before, 1400), between(WEEK, 2.3, newEnd)))
        .isLessThan(0.15);
  }

  @Test
  void aPauseIsMadeUpForWithoutABurst() {
    Advertiser order = even("o", "", 0, 7, 4000);
    Site site = new Site(order).play(between(WEEK, 0, 1.5));
    int before = site.wonBy("o").size();
    site.update(
            new Advertiser(
                "o", 0, order.capacity(), order.start(), order.end(), true, "", 5, 4000, EVEN, 0))
        .play(between(WEEK, 1.5, 3.5));
    assertThat(site.wonBy("o")).hasSize(before);
    site.update(order).play(between(WEEK, 3.5, 7));

    assertThat(site.wonBy("o")).hasSize(4000);
    assertThat(drift(site.wonBy("o").subList(before, 4000), between(WEEK, 3.5, 7)))
        .isLessThan(0.15);
  }

  @Test
  void aJoinerAtNoonActsAtOnceAndWithoutAFlightGetsHalfADaysGoal() {
    Advertiser flight = even("flight", "third", 1.5, 5, 1000);
    Site site =
        new Site(new Advertiser("clicks", 2, 200))
            .play(between(WEEK, 0, 1.5))
            .update(flight)
            .update(
                new Advertiser(
                    "daily", 0, 600, Long.MIN_VALUE, Long.MAX_VALUE, false, "", 5, 0, EVEN, 0))
            .play(between(WEEK, 1.5, 5))
            .finish();

    assertInFullAndEvenly(site, flight);
    assertThat(site.periods().subList(1, 5))
        .map(day -> day.of("daily").progress())
        .map(Progress::goal, Progress::delivered)
        .containsExactly(
            tuple(300L, 300L), tuple(600L, 600L), tuple(600L, 600L), tuple(600L, 600L));
    assertThat(site.periods())
        .map(Site.Measured::estimated)
        .containsExactly(false, false, true, true, true);
  }

  @ParameterizedTest
  @CsvSource({"2.3, 2.6", "3, 4", "6.9, 7"})
  void anOutageIsMadeUpFor(double from, double until) {
    Advertiser order = even("o", "third", 0, 7, 2000);
    assertInFullAndEvenly(
        new Site(order).play(between(WEEK, 0, from)).play(between(WEEK, until, 7)),
        order,
        0.15,
        0.08);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PT5M", "PT1H", "P7D"})
  void pacingWorksWithAnyLengthOfPeriod(Duration period) {
    Advertiser large = even("large", "", 0, 7, 6000);
    Advertiser small = even("small", "morning", 2, 7, 150);
    Site site =
        new Site(rules(Policy.PLANNED, period, ZoneOffset.UTC), List.of(large, small)).play(WEEK);

    assertInFullAndEvenly(site, large);
    assertInFullAndEvenly(site, small, 0.17, 0.08);
  }

  @Test
  void aDayOf23HoursGetsItsWholeGoal() {
    // New York's clocks go forward on 8 March, and its days begin at 05:00 and then at 04:00 UTC.
    Advertiser daily =
        new Advertiser("daily", 0, 500, at(5 / 24.0), Long.MAX_VALUE, false, "", 5, 0, EVEN, 0);
    Advertiser flight = even("flight", "third", 4 + 5 / 24.0, 7 + 4 / 24.0, 1200);
    Site site =
        new Site(
                rules(Policy.PLANNED, Duration.ofDays(1), ZoneId.of("America/New_York")),
                List.of(daily, flight))
            .play(traffic(8))
            .finish();

    assertThat(site.periods())
        .filteredOn(day -> day.end() - day.start() == 23 * HOUR)
        .singleElement()
        .satisfies(day -> assertThat(day.of("daily").delivery().credited()).isEqualTo(500));
    assertInFullAndEvenly(site, flight, 0.15, 0.08);
  }

  @Test
  void aCapacityCapsEachDayAndTheGoalIsMetUnderIt() {
    Advertiser order =
        new Advertiser("o", 0, 410, at(7), at(14), false, "weekday", 5, 2000, EVEN, 0);
    Site site = new Site(order).play(traffic(14)).finish();

    assertThat(site.wonBy("o")).hasSize(2000);
    assertThat(site.periods().subList(7, 14))
        .allSatisfy(day -> assertThat(day.of("o").delivery().credited()).isLessThanOrEqualTo(410));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 3, 4000})
  void aStrayFastTimestampChangesNoOtherDecision(double daysAhead) {
    Advertiser order = even("o", "third", 0, 7, 2000);
    Offer stray = new Offer("stray", at(2.5 + daysAhead), 0.002, 2.0, Map.of(), null);
    Site disturbed =
        new Site(order)
            .play(between(WEEK, 0, 2.5))
            .play(Collections.nCopies(3, stray))
            .play(between(WEEK, 2.5, 7));

    assertThat(disturbed.wonBy("o")).isEqualTo(new Site(order).play(WEEK).wonBy("o"));
  }

  @Test
  void aServerWhoseDateIsWrongDoesNotUpsetThePace() {
    Advertiser order = even("o", "", 0, 7, 4000);
    List<Offer> mixed =
        IntStream.range(0, WEEK.size())
            .mapToObj(
                i -> {
                  Offer offer = WEEK.get(i);
                  return new Offer(
                      offer.id(),
                      offer.timestamp() + (i % 20 == 19 ? DAY : 0),
                      offer.weight(),
                      offer.exchangeCpm(),
                      offer.tags(),
                      null);
                })
            .toList();

    assertInFullAndEvenly(new Site(order).play(mixed), order);
  }

  @Test
  void aSegmentWithAnImpressionAnHourIsPacedToo() {
    Advertiser order = even("o", "", 0, 14, 100);
    assertInFullAndEvenly(
        new Site(order).play(traffic(14, 24, Random::nextDouble)), order, 0.2, 0.15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.9, 3, 4000})
  void aStrayThatComesFirstDoesNotUpsetThePace(double daysAhead) {
    Advertiser order = even("o", "third", 0, 7, 2000);
    Offer stray = new Offer("stray", at(daysAhead), 0.002, 2.0, Map.of(), null);
    assertInFullAndEvenly(new Site(order).play(List.of(stray)).play(WEEK), order);
  }

  @Test
  void aRenewalThatIsPublishedEarlyIsPacedFromItsOwnStart() {
    Advertiser renewal = even("o", "", 3, 7, 2000);
    Site site =
        new Site(even("o", "", 0, 3, 3000))
            .play(between(WEEK, 0, 2.5))
            .update(renewal)
            .play(between(WEEK, 2.5, 3));
    site.decided.clear();
    assertInFullAndEvenly(site.play(between(WEEK, 3, 7)), renewal, 0.15, 0.08);
  }

  @Test
  void anOrderThatIsRemovedAndPublishedAgainMakesUpWithoutABurst() {
    Advertiser order = even("o", "", 0, 7, 4000);
    Site site =
        new Site(order).play(between(WEEK, 0, 1.5)).remove("o").play(between(WEEK, 1.5, 3.5));
    int before = site.wonBy("o").size();
    site.update(order).play(between(WEEK, 3.5, 7));

    assertThat(site.wonBy("o")).hasSize(4000);
    assertThat(drift(site.wonBy("o").subList(before, 4000), between(WEEK, 3.5, 7)))
        .isLessThan(0.15);
  }

  /** Only the impressions of these days have their tags. */
  private static List<Offer> taggedOn(List<Offer> offers, Integer... days) {
    return offers.stream()
        .map(
            offer ->
                List.of(days).contains((int) ((offer.timestamp() - at(0)) / DAY))
                    ? offer
                    : new Offer(
                        offer.id(),
                        offer.timestamp(),
                        offer.weight(),
                        offer.exchangeCpm(),
                        Map.of(),
                        null))
        .toList();
  }

  @Test
  void anAudienceThatComesOnAnotherDayThanLastWeekIsTakenAsItComes() {
    Site site = new Site(even("o", "third", 7, 12, 500)).play(taggedOn(traffic(12), 3, 9));
    assertThat(site.wonBy("o").size()).isGreaterThan(220);
  }

  @Test
  void aSectionThatLaunchesWithItsFlightDoesNotUseUpTheGoalEarly() {
    Advertiser order = even("o", "third", 2, 7, 1200);
    assertInFullAndEvenly(new Site(order).play(taggedOn(WEEK, 2, 3, 4, 5, 6)), order, 0.13, 0.08);
  }

  @Test
  void theDayAfterAnOutageOfTwoDaysIsAnOrdinaryOne() {
    Advertiser order = even("o", "third", 3, 7, 1200);
    assertInFullAndEvenly(
        new Site(order).play(between(WEEK, 0, 1)).play(between(WEEK, 3, 7)), order, 0.15, 0.08);
  }
}
