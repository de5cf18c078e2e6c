package io.admatch.core;

import static io.admatch.core.Reservation.ASAP;
import static io.admatch.core.Reservation.EVEN;
import static io.admatch.core.Site.at;
import static io.admatch.core.Site.rules;
import static io.admatch.core.Site.traffic;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** What holds for any book, in any order of timestamps. */
class ReservationPropertiesTest {
  private static final List<String> TAGS = List.of("", "third", "morning", "weekday", "later");

  private static Advertiser order(int number, Random random) {
    Reservation kind = random.nextInt(4) == 0 ? null : random.nextInt(4) == 0 ? ASAP : EVEN;
    double from = random.nextInt(8) / 4.0;
    boolean byClick = random.nextInt(3) == 0;
    boolean isFlight = random.nextInt(4) > 0;
    return new Advertiser(
        "o" + number,
        byClick ? 2 : 0,
        isFlight && random.nextBoolean() ? Advertiser.MAX_CAPACITY : 1 + random.nextInt(40),
        at(from),
        at(from + 0.25 + random.nextInt(12) / 4.0),
        random.nextInt(10) == 0,
        TAGS.get(random.nextInt(TAGS.size())),
        kind == null ? 4 : random.nextInt(3),
        isFlight ? 1 + random.nextInt(150) : 0,
        kind,
        random.nextInt(3));
  }

  private static MarketRules anyRules(Random random) {
    Duration period =
        List.of(Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(7)).get(random.nextInt(3));
    MarketRules rules =
        rules(
            List.of(Policy.values()).get(random.nextInt(Policy.values().length)),
            period,
            ZoneId.of("Asia/Kolkata"));
    return new MarketRules(
        rules.strategy(),
        rules.periods(),
        Duration.ofHours(6),
        Duration.ZERO,
        Duration.ZERO,
        random.nextBoolean() ? null : Optimum.Choice.EXACT);
  }

  /** Sorted, with stragglers and strays, reversed or shuffled. */
  private static List<Offer> anyTraffic(Random random) {
    double cpm = random.nextInt(3) * 2;
    List<Offer> offers =
        new ArrayList<>(traffic(4, 20 + random.nextInt(100), each -> cpm * each.nextDouble()));
    switch (random.nextInt(5)) {
      case 0 -> Collections.shuffle(offers, random);
      case 1 -> Collections.reverse(offers);
      case 2 ->
          random
              .ints(20, 0, offers.size())
              .forEach(i -> Collections.swap(offers, i, i * 7 % offers.size()));
      default -> {}
    }
    return offers;
  }

  private static List<Advertiser> anyBook(Random random) {
    return IntStream.rangeClosed(0, random.nextInt(7))
        .mapToObj(number -> order(number, random))
        .toList();
  }

  @Property(tries = 300, seed = "1")
  void noGoalOrCapacityIsExceededAndDeliveredAddsUp(@ForAll long seed) {
    Random random = new Random(seed);
    List<Advertiser> book = anyBook(random);
    Site site = new Site(anyRules(random), book).play(anyTraffic(random)).finish();

    for (Advertiser order : book.stream().filter(each -> each.reservation() != null).toList()) {
      long total = 0;
      for (Standing standing :
          site.periods().stream()
              .map(period -> period.of(order.id()))
              .filter(Objects::nonNull)
              .toList()) {
        Delivery delivery = standing.delivery();
        total += delivery.served();
        assertThat(delivery.served())
            .isEqualTo(delivery.credited())
            .isLessThanOrEqualTo(order.capacity());
        assertThat(standing.progress().delivered())
            .isEqualTo(order.flightCapacity() > 0 ? total : delivery.served());
        assertThat(standing.progress().outlook())
            .isBetween(standing.progress().delivered(), standing.progress().goal());
        assertThat(standing.progress().due()).isBetween(0L, standing.progress().goal());
      }
      assertThat(site.wonBy(order.id())).hasSize((int) total);
      assertThat(total)
          .isLessThanOrEqualTo(
              order.flightCapacity() > 0 ? order.flightCapacity() : Long.MAX_VALUE);
    }
  }

  @Property(tries = 300, seed = "2")
  void aRestoreAtAnyPointChangesNothingWhileTheRosterChanges(@ForAll long seed) {
    Site restored = played(seed, true);
    Site undisturbed = played(seed, false);

    assertSame(restored.decided, undisturbed.decided);
    assertSame(restored.measured, undisturbed.measured);
  }

  /** Shows only the first difference. */
  private static void assertSame(List<?> actual, List<?> expected) {
    assertThat(actual).hasSameSizeAs(expected);
    IntStream.range(0, actual.size())
        .forEach(i -> assertThat(actual.get(i)).isEqualTo(expected.get(i)));
  }

  private static Site played(long seed, boolean restores) {
    Random random = new Random(seed);
    Site site = new Site(anyRules(random), anyBook(random));
    for (Offer offer : anyTraffic(random)) {
      site.play(List.of(offer));
      switch (random.nextInt(60)) {
        case 0, 1 -> site.update(order(random.nextInt(9), random));
        case 2 -> site.remove("o" + (1 + random.nextInt(8)));
        default -> {}
      }
      if (random.nextInt(12) == 0 && restores) {
        site.restore();
      }
    }
    return site.finish();
  }

  @Property(tries = 60, seed = "3")
  void whenPeriodsCloseChangesNoDecisionAndNoPeriodsRecord(@ForAll long seed) {
    Random random = new Random(seed);
    MarketRules rules = anyRules(random);
    List<Advertiser> book = anyBook(random);
    List<Offer> offers = traffic(4, 100, Random::nextDouble);
    Site prompt = new Site(rules, book);
    offers.forEach(offer -> prompt.advance(offer.timestamp() - 1).play(List.of(offer)));
    Site late = new Site(rules, book).play(offers).finish();

    assertSame(prompt.finish().decided, late.decided);
    assertSame(prompt.periods(), late.periods());
  }

  @Property(tries = 300, seed = "4")
  void thePolicysGuaranteeHoldsOnWhatNoReservationGot(@ForAll long seed) {
    Random random = new Random(seed);
    MarketScenario market = MarketScenario.of(seed, 40, 4);
    List<Advertiser> roster = new ArrayList<>(market.roster());
    for (int number = random.nextInt(3); number >= 0; number--) {
      roster.add(
          new Advertiser(
              "r" + number,
              0,
              1 + random.nextInt(12),
              Long.MIN_VALUE,
              Long.MAX_VALUE,
              false,
              random.nextBoolean() ? "slot=top" : "",
              1000 * random.nextDouble(),
              0,
              random.nextInt(4) == 0 ? ASAP : EVEN,
              number));
    }
    for (Policy policy : List.of(Policy.GREEDY, Policy.EXPONENTIAL, Policy.PLANNED)) {
      Strategy strategy = new Strategy(policy, 1);
      Allocator allocator = new Allocator(Scenario.INSTANCE, strategy, roster);
      List<Offer> left = new ArrayList<>();
      double earned = 0;
      for (Offer offer : market.offers()) {
        Assignment assignment = allocator.offer(offer);
        if (assignment == null || assignment.advertiser().startsWith("a")) {
          left.add(offer);
          earned += assignment == null ? offer.price() : assignment.gain();
        }
      }
      double best = Solver.bestYield(market.roster(), left, MarketScenario::isEligible);
      assertThat(earned)
          .isGreaterThanOrEqualTo(strategy.guarantee(market.smallestCapacity()) * best - 1e-9);
    }
  }
}
