package io.admatch.core;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds with beacons under every policy, on random books. */
class BeaconPropertiesTest {
  private static final List<String> TAGS = List.of("", "third", "morning", "third!=x");

  static Stream<Arguments> markets() {
    return Stream.of(Policy.values())
        .flatMap(policy -> LongStream.range(0, 6).mapToObj(seed -> Arguments.of(policy, seed)));
  }

  private static List<Advertiser> book(Random random) {
    List<Advertiser> book = new ArrayList<>();
    for (int n = 0; n < 7; n++) {
      String tags = TAGS.get(random.nextInt(TAGS.size()));
      int capacity = 1 + random.nextInt(n == 0 ? 2 : 40);
      long goal = 5L + random.nextInt(150);
      long end = Site.at(1.5 + random.nextDouble());
      String id = "o" + n;
      book.add(
          switch (n) {
            case 0, 1 -> new Advertiser(id, 1 + n, capacity, Site.START, end, false, tags, 0, 0);
            case 2 -> new Advertiser(id, 1, capacity, Site.START, end, false, tags, 2, goal);
            case 3 -> new Advertiser(id, 0, capacity, Site.START, end, false, tags, 4, 0);
            case 4 ->
                new Advertiser(
                    id, 1, capacity, Site.START, end, false, tags, 4, 0, Reservation.EVEN, 0);
            case 5 -> Site.flight(id, tags, 0, 2, goal, Reservation.EVEN, 0);
            default -> Site.flight(id, tags, random.nextDouble(), 2, goal, Reservation.ASAP, 1);
          });
    }
    return book;
  }

  private static BeaconTraffic traffic(Random random) {
    double share = 0.2 + 0.8 * random.nextDouble();
    long outage = Site.at(random.nextDouble(3));
    return new BeaconTraffic(
        Site.traffic(2, 400 + random.nextInt(400), prices -> 3 * prices.nextDouble()),
        random.nextLong(),
        offer -> Math.abs(offer.timestamp() - outage) < 4 * Site.HOUR ? 0 : share);
  }

  private static Site site(Policy policy, List<Advertiser> book) {
    return new Site(BeaconTraffic.rules(policy, Duration.ofHours(1), true), book);
  }

  @ParameterizedTest
  @MethodSource("markets")
  void anOrderIsBilledForItsBestAdsThatWereShownAndNoGoalIsExceeded(Policy policy, long seed) {
    Random random = new Random(seed);
    List<Advertiser> book = book(random);
    BeaconTraffic traffic = traffic(random);
    Site site = traffic.playOn(site(policy, book));
    Set<String> disposed =
        site.disposals.stream().map(each -> each.disposed().impressionId()).collect(toSet());

    assertThat(disposed).isNotEmpty().hasSameSizeAs(site.disposals);
    for (Advertiser order : book) {
      long inAll = 0;
      for (Site.Measured period : site.periods()) {
        Standing standing = period.of(order.id());
        List<Offer> assigned =
            site.wonBy(order.id()).stream()
                .filter(
                    offer ->
                        offer.timestamp() >= period.start() && offer.timestamp() < period.end())
                .toList();
        List<Offer> shown =
            assigned.stream().filter(offer -> traffic.shown.contains(offer.id())).toList();
        List<Offer> kept =
            assigned.stream().filter(offer -> !disposed.contains(offer.id())).toList();
        long clicks = kept.stream().filter(offer -> traffic.clicked.contains(offer.id())).count();
        inAll += kept.size();

        assertThat(shown).containsAll(kept).hasSize((int) standing.confirmed().shown());
        assertThat(kept).hasSize((int) standing.delivery().credited());
        assertThat(standing.delivery().served()).isEqualTo(assigned.size());
        assertThat(standing.delivery().value())
            .isCloseTo(worth(order, kept.stream()), within(1e-9));
        assertThat(standing.confirmed().billed())
            .isCloseTo(
                kept.size() * order.contractCpm() / 1000 + clicks * order.valuePerClick(),
                within(1e-9));
        if (order.reservation() == null) {
          Stream<Offer> best =
              shown.stream().sorted(Comparator.comparingDouble(Offer::weight).reversed());
          assertThat(standing.delivery().value())
              .isCloseTo(worth(order, best.limit(standing.delivery().capacity())), within(1e-9));
        } else if (order.flightCapacity() == 0) {
          assertThat(kept).hasSize(Math.min(shown.size(), order.capacity()));
        }
      }
      if (order.flightCapacity() > 0) {
        assertThat(inAll).isLessThanOrEqualTo(order.flightCapacity());
      }
      if (order.flightCapacity() > 0 && order.reservation() != null) {
        long shown =
            site.wonBy(order.id()).stream()
                .filter(offer -> traffic.shown.contains(offer.id()))
                .count();
        assertThat(inAll).isEqualTo(Math.min(shown, order.flightCapacity()));
      }
    }
  }

  private static double worth(Advertiser order, Stream<Offer> offers) {
    return offers
        .mapToDouble(offer -> order.valuePerClick() * offer.weight() + order.contractCpm() / 1000)
        .sum();
  }

  @ParameterizedTest
  @MethodSource("markets")
  void neitherARestoreNorAWatermarkChangesADecision(Policy policy, long seed) {
    Random random = new Random(seed);
    List<Advertiser> book = book(random);
    BeaconTraffic traffic = traffic(random);
    Site undisturbed = traffic.playOn(site(policy, book));
    Site disturbed = site(policy, book);
    for (BeaconTraffic.Event event : traffic.events) {
      if (random.nextInt(3) == 0) {
        disturbed.advance(event.time() - 1);
      }
      BeaconTraffic.play(event, disturbed);
      if (random.nextInt(40) == 0) {
        disturbed.restore();
      }
    }
    disturbed.finish();

    assertThat(disturbed.decided).isEqualTo(undisturbed.decided);
    assertThat(byPeriod(disturbed.disposals)).isEqualTo(byPeriod(undisturbed.disposals));
    assertThat(disturbed.periods()).isEqualTo(undisturbed.periods());
  }

  private static Map<Long, List<DisposeEvent>> byPeriod(List<DisposeEvent> disposals) {
    return disposals.stream().collect(groupingBy(event -> event.timestamp() / Site.DAY));
  }
}
