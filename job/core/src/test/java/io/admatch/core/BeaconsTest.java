package io.admatch.core;

import static io.admatch.core.Beacon.Outcome.CLICKED;
import static io.admatch.core.Beacon.Outcome.CONFIRMED;
import static io.admatch.core.Beacon.Outcome.OTHER_ADVERTISER;
import static io.admatch.core.Beacon.Outcome.REPEATED;
import static io.admatch.core.Beacon.Outcome.UNMATCHED;
import static io.admatch.core.Site.HOUR;
import static io.admatch.core.Site.START;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.between;
import static io.admatch.core.Site.even;
import static io.admatch.core.Site.flight;
import static io.admatch.core.Site.traffic;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.market.MarketRules;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An assignment is billed only if a beacon confirms it in time. */
class BeaconsTest {
  private static final Duration WAIT = Duration.ofHours(1);
  private static final Advertiser CLICKS = new Advertiser("acme", 2, 1);

  private static Site site(Advertiser... orders) {
    return new Site(BeaconTraffic.rules(Policy.GREEDY, WAIT, true), List.of(orders));
  }

  private static Site assigned(Site site, String id, long time, double weight) {
    return site.play(List.of(new Offer(id, time, weight)));
  }

  private static Beacon shown(String id, long time) {
    return new Beacon(Beacon.Kind.SHOWN, id, time, null);
  }

  private static Beacon click(String id, long time) {
    return new Beacon(Beacon.Kind.CLICK, id, time, null);
  }

  private static Standing firstDay(Site site, String id) {
    return site.finish().periods().get(0).of(id);
  }

  private static long credited(Site site, String id) {
    return site.periods().stream()
        .map(day -> day.of(id))
        .filter(Objects::nonNull)
        .mapToLong(day -> day.delivery().credited())
        .sum();
  }

  private static List<String> disposed(Site site) {
    return site.disposals.stream()
        .map(each -> each.disposed().impressionId() + ">" + each.replacedBy())
        .toList();
  }

  @Test
  void repeatedBeaconsCountOnce() {
    Site site = assigned(site(CLICKS), "a", START, 0.5);

    assertThat(
            Stream.of(shown("a", START), shown("a", START), click("a", START), click("a", START))
                .map(site::confirm))
        .containsExactly(CONFIRMED, REPEATED, CLICKED, REPEATED);
    assertThat(firstDay(site, "acme").confirmed()).isEqualTo(new BeaconTotals(1, 1, 2, 0));
    assertThat(site.disposals).isEmpty();
  }

  @Test
  void aClickWithoutItsShownConfirmsToo() {
    Site site = assigned(site(CLICKS), "a", START, 0.5);

    assertThat(site.confirm(click("a", START + 9))).isEqualTo(CONFIRMED);
    assertThat(site.confirm(shown("a", START + 1))).isEqualTo(REPEATED);
    assertThat(firstDay(site, "acme").confirmed()).isEqualTo(new BeaconTotals(1, 1, 2, 0));
  }

  @ParameterizedTest
  @CsvSource({"-60001, 0", "-60000, 1", "0, 1", "3600000, 1", "3600001, 0"})
  void aBeaconCountsFromAMinuteBeforeItsImpressionToTheEndOfTheWait(long delay, long credited) {
    Site site = assigned(site(CLICKS), "a", at(0.5), 0.5);
    IntStream.range(0, 9).forEach(n -> assigned(site, "zero" + n, at(0.5) + HOUR, 0));
    site.confirm(shown("a", at(0.5) + delay));

    assertThat(firstDay(site, "acme").delivery())
        .isEqualTo(new Delivery("acme", 1, 1, credited, (double) credited));
    assertThat(disposed(site)).isEqualTo(credited == 1 ? List.of() : List.of("a>null"));
  }

  @Test
  void aBeaconInTheNextPeriodAndMonthIsBilledInItsImpressionsPeriod() {
    long april = at(30);
    Site site =
        assigned(assigned(site(CLICKS), "a", april - 1, 0.5), "b", april + 1, 0.5)
            .advance(april + HOUR - 2);

    assertThat(site.confirm(click("a", april + HOUR - 1))).isEqualTo(CONFIRMED);
    assertThat(site.finish().periods())
        .map(day -> day.of("acme").confirmed().billed())
        .containsExactly(2.0, 0.0);
  }

  @Test
  void aBeaconThatNamesAnotherOrderConfirmsNothing() {
    Site site =
        assigned(assigned(site(new Advertiser("acme", 2, 5)), "a", START, 0.5), "b", START, 0.5);

    assertThat(site.confirm(new Beacon(Beacon.Kind.SHOWN, "a", START, "bolt")))
        .isEqualTo(OTHER_ADVERTISER);
    assertThat(site.confirm(new Beacon(Beacon.Kind.SHOWN, "b", START, "acme")))
        .isEqualTo(CONFIRMED);
    assertThat(site.confirm(shown("unknown", START))).isEqualTo(UNMATCHED);
    assertThat(disposed(site.finish())).containsExactly("a>null");
  }

  @Test
  void anOlderHoldingGoesOnlyWhenItsReplacementIsShownAndTakesItsClickAlong() {
    Site site = assigned(site(CLICKS), "old", START, 0.1);
    site.confirm(click("old", START));
    assigned(site, "unseen", START + 1, 0.5);
    assertThat(site.disposals).isEmpty();
    assigned(site, "new", START + 2, 0.9).confirm(shown("new", START + 3));

    assertThat(firstDay(site, "acme").confirmed()).isEqualTo(new BeaconTotals(2, 0, 0, 0));
    assertThat(disposed(site)).containsExactly("old>new", "unseen>null");
  }

  @Test
  void aReplacementThatIsNeverShownLeavesTheOlderHoldingAndCountsAsPassed() {
    Site site = assigned(site(CLICKS), "old", START, 0.1);
    site.confirm(shown("old", START));
    site.play(List.of(new Offer("unseen", START + 1, 0.5, 3.0, Map.of(), null)));

    assertThat(firstDay(site, "acme").delivery()).isEqualTo(new Delivery("acme", 1, 2, 1, 0.2));
    assertThat(site.periods().get(0).soFar().exchangeValue()).isEqualTo(0.003);
  }

  @Test
  void theTrafficWithdrawsAnAssignmentButAStrayTimestampDoesNot() {
    Site site = assigned(site(CLICKS), "a", START, 0.5);
    assigned(site, "stray", START + 3 * HOUR, 0);
    IntStream.range(1, 60)
        .forEach(minute -> assigned(site, "m" + minute, START + minute * 60_000L, 0));
    assertThat(site.disposals).isEmpty();

    IntStream.range(61, 64)
        .forEach(minute -> assigned(site, "m" + minute, START + minute * 60_000L, 0));
    assertThat(disposed(site)).containsExactly("a>null");
    assertThat(site.confirm(shown("a", START + 1))).isEqualTo(UNMATCHED);
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void anOrderIsNotAssignedFarMoreThanItHasRoomForWhileItsBeaconsAreOnTheirWay(Policy policy) {
    Advertiser flat = new Advertiser("flat", 0, 20, START, at(1), false, "", 5, 0);
    Site site = new Site(BeaconTraffic.rules(policy, WAIT, false), List.of(flat));
    IntStream.range(0, 500).forEach(n -> assigned(site, "i" + n, START + n, 0.1));

    assertThat(site.wonBy("flat").size()).isBetween(20, 30);
  }

  @Test
  void whatWaitsIsCreditedAfterAPauseOrARemoval() {
    Advertiser order = flight("o", "", 0, 1, 5, Reservation.ASAP, 0);
    Site site = assigned(assigned(site(order), "a", START, 0), "b", START, 0);
    site.update(
        new Advertiser(
            "o", 0, Advertiser.MAX_CAPACITY, at(0), at(1), true, "", 5, 5, Reservation.ASAP, 0));
    assigned(site, "c", START + 1, 0).confirm(shown("a", START + 2));
    site.remove("o").confirm(shown("b", START + 3));

    assertThat(firstDay(site, "o").delivery().credited()).isEqualTo(2);
  }

  @Test
  void aGoalThatIsLoweredWhileAssignmentsWaitIsNotExceeded() {
    Site site = site(flight("o", "", 0, 1, 5, Reservation.ASAP, 0));
    List<String> ids = List.of("a", "b", "c");
    ids.forEach(id -> assigned(site, id, START, 0));
    site.update(flight("o", "", 0, 1, 2, Reservation.ASAP, 0));
    ids.forEach(id -> site.confirm(shown(id, START + 1)));

    assertThat(firstDay(site, "o").progress().delivered()).isEqualTo(2);
    assertThat(disposed(site)).containsExactly("c>null");
  }

  @Test
  void anAssignmentOfAnEarlierFlightDoesNotCountTowardsItsRenewal() {
    Site site =
        assigned(site(flight("o", "", 0, 0.5, 5, Reservation.ASAP, 0)), "old", at(0.5) - 1, 0);
    assigned(site.update(flight("o", "", 0.5, 1, 1, Reservation.ASAP, 0)), "zero", at(0.51), 0);
    site.confirm(shown("old", at(0.52)));
    assigned(site, "new", at(0.53), 0).confirm(shown("new", at(0.53)));
    site.confirm(shown("zero", at(0.53)));

    assertThat(firstDay(site, "o").delivery().credited()).isEqualTo(2);
    assertThat(site.periods().get(0).of("o").progress().delivered()).isOne();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.75, 1})
  void aReservationIsDeliveredInFullAndEvenlyWhateverShareIsShown(double share) {
    Site site =
        new BeaconTraffic(traffic(7), 1, offer -> share).playOn(site(even("o", "", 0, 7, 2000)));

    assertThat(credited(site, "o")).isEqualTo(2000);
    assertThat(site.periods().get(3).of("o").progress().delivered()).isBetween(1050L, 1450L);
    assertThat(site.periods().stream().mapToLong(day -> day.of("o").confirmed().shown()).sum())
        .isLessThan(2010);
    assertThat(site.periods())
        .allSatisfy(day -> assertThat(day.of("o").confirmed().withheld()).isZero());
  }

  @Test
  void aBrokenCreativeGetsOnlyProbesAndAGoodOneBesideItIsDelivered() {
    Site site =
        site(flight("broken", "", 0, 7, 0, Reservation.ASAP, -1), even("good", "", 0, 7, 8000));
    List<Offer> offers = traffic(7);
    for (Offer offer : offers) {
      Assignment assignment =
          site.play(List.of(offer)).decided.get(site.decided.size() - 1).assignment();
      if (assignment != null && assignment.advertiser().equals("good")) {
        site.confirm(shown(offer.id(), offer.timestamp()));
      }
    }
    assertThat(site.segment().periods())
        .last()
        .satisfies(day -> assertThat(day.engine().braked()).isOne());
    site.finish();

    assertThat(site.wonBy("broken").size()).isBetween(100, 40 + offers.size() / 50);
    assertThat(credited(site, "good")).isEqualTo(8000);
  }

  @Test
  void afterABeaconOutageOfTwelveHoursAnOrderCatchesUp() {
    List<Offer> offers = traffic(7);
    Site site =
        new BeaconTraffic(
                offers,
                1,
                offer -> offer.timestamp() >= at(2.25) && offer.timestamp() < at(2.75) ? 0 : 0.75)
            .playOn(site(even("o", "", 0, 7, 6000)));

    assertThat(between(site.wonBy("o"), 2.35, 2.75).size())
        .isLessThanOrEqualTo(between(offers, 2.35, 2.75).size() / 50);
    assertThat(credited(site, "o")).isEqualTo(6000);
  }

  @Test
  void anOrderWhoseBeaconsTakeMinutesIsNotTakenForBroken() {
    Site site = site(flight("o", "", 0, 2, 0, Reservation.ASAP, 0));
    List<Offer> offers = traffic(2, 20_000, random -> 1);
    Deque<Offer> unreported = new ArrayDeque<>();
    for (Offer offer : offers) {
      while (!unreported.isEmpty()
          && unreported.peek().timestamp() < offer.timestamp() - HOUR / 6) {
        site.confirm(shown(unreported.remove().id(), offer.timestamp()));
      }
      site.play(List.of(offer));
      unreported.add(offer);
    }

    assertThat(between(site.wonBy("o"), 0.1, 2)).hasSameSizeAs(between(offers, 0.1, 2));
  }

  @Test
  void theOptionCanBeTurnedOnAndOffAtASavepoint() {
    MarketRules off = Site.rules(Policy.DOUBLING, Duration.ofDays(1), ZoneOffset.UTC);
    Site site =
        assigned(new Site(off, List.of(new Advertiser("acme", 2, 9))), "before", START, 0.5);
    site.restore(BeaconTraffic.rules(Policy.DOUBLING, WAIT, true));
    assigned(assigned(site, "shown", START + 1, 0.25), "waits", START + 2, 0.125)
        .confirm(click("shown", START + 3));
    site.restore(off);
    assigned(site, "after", START + 4, 1);

    assertThat(disposed(site)).containsExactly("waits>null");
    assertThat(site.segment().segmentBeacons().isEmpty()).isTrue();
    // A period that has not counted clicks throughout bills the predicted ones.
    assertThat(firstDay(site, "acme").confirmed()).isEqualTo(new BeaconTotals(1, 1, 3.5, 0));
  }

  @Test
  void anAllocatorTakesBeaconsToo() {
    Allocator allocator =
        new Allocator(
            new Instance("s", START, at(1)),
            new Strategy(Policy.DOUBLING, 1),
            List.of(new Advertiser("acme", 2, 2)),
            null,
            new Flights(ZoneOffset.UTC, new BeaconSettings(WAIT, false)));
    allocator.offer("a", START, 0.5);
    allocator.offer("b", START, 0.25);
    assertThat(allocator.value()).isEqualTo(1.5);
    assertThat(allocator.confirm(shown("a", START + 1))).isEqualTo(CONFIRMED);
    allocator.withdrawWaiting();

    assertThat(allocator.takeDisposals())
        .containsExactly(
            new DisposeEvent("acme", new Assignment.Disposal("b", 0.25, 0.5), START, null));
    assertThat(allocator.standings().get(0).confirmed()).isEqualTo(new BeaconTotals(1, 0, 1, 0));
  }

  @Test
  void aFlightsGoalHoldsWhenTheOptionIsTurnedOffAndOnAgainInOnePeriod() {
    MarketRules on = BeaconTraffic.rules(Policy.GREEDY, WAIT, true);
    Site site = site(even("o", "", 0, 3, 900));
    BeaconTraffic traffic = new BeaconTraffic(traffic(3), 1, offer -> 0.8);
    int switches = 0;
    for (BeaconTraffic.Event event : traffic.events) {
      if (switches < 2 && event.time() > at(1.5 + switches * 0.01)) {
        site.restore(
            switches++ == 0 ? Site.rules(Policy.GREEDY, Duration.ofDays(1), ZoneOffset.UTC) : on);
      }
      BeaconTraffic.play(event, site);
    }

    assertThat(credited(site.finish(), "o")).isEqualTo(900);
  }

  @Test
  void aPeriodThatHasEndedKeepsItsCountedClicksWhenTheOptionIsTurnedOff() {
    Site site = assigned(site(CLICKS), "a", at(1) - 2, 0.125);
    site.confirm(click("a", at(1) - 1));
    site.restore(Site.rules(Policy.GREEDY, Duration.ofDays(1), ZoneOffset.UTC));

    assertThat(firstDay(assigned(site, "b", at(1) + 1, 0.5), "acme").confirmed().billed())
        .isEqualTo(2);
  }

  @Test
  void manyImpressionsWithOneStrayTimestampWithdrawNothing() {
    Site site = site(new Advertiser("acme", 2, 99));
    assigned(site, "waits", START, 0.5);
    IntStream.range(0, 9).forEach(n -> assigned(site, "imp" + n, START + 2 * HOUR, 0.5));

    assertThat(site.confirm(shown("waits", START + 1))).isEqualTo(CONFIRMED);
  }

  @Test
  void aTimestampThatIsMonthsAheadLosesNothingThatWasLearned() {
    Site site = site(even("o", "", 0, 2, 300));
    new BeaconTraffic(between(traffic(2), 0, 1), 1, offer -> 0.25)
        .events.forEach(event -> BeaconTraffic.play(event, site));
    assigned(site, "stray", at(90), 0.5).restore();
    assigned(site, "next", at(1.2), 0.5);

    assertThat(site.segment().segmentBeacons().shareShown("o")).isBetween(0.2, 0.35);
  }

  @ParameterizedTest
  @ValueSource(ints = {29, 31, 33, 40})
  void theTimerOfAQuietSegmentChangesNoDecision(int returnsOn) {
    List<Offer> all = traffic(returnsOn + 1, 600, random -> 1);
    List<Offer> offers =
        Stream.concat(between(all, 0, 1).stream(), between(all, returnsOn, 99).stream()).toList();
    Advertiser[] orders = {
      even("first", "", 0, 1, 60), even("later", "", returnsOn, returnsOn + 1, 60)
    };
    BeaconTraffic traffic = new BeaconTraffic(offers, 1, offer -> 0.25);
    Site timed = site(orders);
    for (BeaconTraffic.Event event : traffic.events) {
      timed.advance(event.time() - 1).segment().expireFlights(event.time() - 1);
      BeaconTraffic.play(event, timed);
    }

    assertThat(timed.decided).isEqualTo(traffic.playOn(site(orders)).decided);
  }
}
