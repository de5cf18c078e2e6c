package io.admatch.pipeline.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.PassReason;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Prices, targeting and flights in managed state, under every policy. */
@ParameterizedClass
@MethodSource("io.admatch.pipeline.internal.allocate.PolicyContractTest#everyPolicyOnEveryBackend")
@Tag("extended")
class MarketStateTest {
  private static final long START = Harness.START;
  private static final long DAY = Harness.DAY;
  private static final Advertiser FLIGHT =
      new Advertiser(
          "flat", 0, Advertiser.MAX_CAPACITY, START, START + 4 * DAY, false, "slot=top", 900, 40);

  private final Policy policy;
  private final Harness.Backend backend;

  MarketStateTest(Policy policy, Harness.Backend backend) {
    this.policy = policy;
    this.backend = backend;
  }

  /** The third day has no traffic. Many checkpoints in a row drop the working copy. */
  private Harness play(boolean disturbed, Map<String, Double> prices) throws Exception {
    Harness job = new Harness(policy, backend, FLIGHT, new Advertiser("acme", 1, 8)).start();
    Random random = new Random(1);
    for (int i = 0; i < 800; i += i == 399 ? 201 : 1) {
      Offer offer = offer(i, random);
      prices.put(offer.id(), offer.price());
      job.watermark(offer.timestamp());
      job.send(new Input.Impression("sports", offer, null));
      if (disturbed && i % 190 == 9) {
        job.restore();
      }
      for (int quiet = 0; disturbed && i % 170 == 29 && quiet < 30; quiet++) {
        job.checkpoint();
      }
    }
    job.watermark(START + 33 * DAY);
    return job;
  }

  @Test
  void restoresAndDroppedCopiesChangeNothingAndTheCountExpires() throws Exception {
    try (Harness undisturbed = play(false, new HashMap<>());
        Harness job = play(true, new HashMap<>())) {
      assertThat(job.decisions).isEqualTo(undisturbed.decisions);
      assertThat(job.metrics).isEqualTo(undisturbed.metrics);
      assertThat(job.metrics(Scope.PERIOD))
          .map(day -> day.getAdvertisers().get(1).getCapacity())
          .startsWith(10, 10)
          .last()
          .satisfies(last -> assertThat(last).isBetween(20, 40));
      job.checkpoint();
      assertThat(job.leftovers()).containsExactly("flights", "timers");
      job.restore();
      job.watermark(START + 35 * DAY);
      assertThat(job.leftovers()).isEmpty();
    }
  }

  @Test
  void decisionsAndPricesRebuildTheMetrics() throws Exception {
    Map<String, Double> prices = new HashMap<>();
    try (Harness job = play(false, prices)) {
      assertThat(job.metrics)
          .hasSizeGreaterThan(600)
          .allSatisfy(
              metrics -> {
                List<Decision> soFar =
                    job.decisions.stream()
                        .filter(
                            d ->
                                d.getPeriodStart().equals(metrics.getPeriodStart())
                                    && d.getTimestamp().isBefore(metrics.getEnd()))
                        .toList();
                ToDoubleFunction<DecisionType> priceOf =
                    type ->
                        soFar.stream()
                            .filter(d -> d.getType() == type)
                            .mapToDouble(d -> prices.get(d.getImpressionId()))
                            .sum();
                double billed =
                    soFar.stream()
                        .filter(d -> d.getValue() != null)
                        .mapToDouble(
                            d -> d.getType() == DecisionType.ASSIGN ? d.getValue() : -d.getValue())
                        .sum();
                assertThat(
                        new double[] {
                          metrics.getValue(),
                          metrics.getExchangeValue(),
                          metrics.getExchangeLost(),
                          metrics.getExchangeOnly() - metrics.getExchangeValue()
                        })
                    .containsExactly(
                        new double[] {
                          billed,
                          priceOf.applyAsDouble(DecisionType.PASS),
                          priceOf.applyAsDouble(DecisionType.DISPOSE),
                          priceOf.applyAsDouble(DecisionType.ASSIGN)
                        },
                        within(1e-9));
              });
    }
  }

  @Test
  void newTagsActAtOnceAndOnlyThenAreTooManyAFault() throws Exception {
    Input.Impression crowded =
        new Input.Impression(
            "sports",
            new Offer("many", START, 1, null, Map.of("k", Collections.nCopies(1001, "v")), null),
            null);
    try (Harness job = new Harness(policy, backend, new Advertiser("acme", 1, 9)).start()) {
      job.send(crowded);
      job.update(
          "acme", new Advertiser("acme", 1, 9, Long.MIN_VALUE, Long.MAX_VALUE, false, "k", 0, 0));
      job.send(crowded);
      assertThat(job.offer(START, 1).getReason()).isEqualTo(PassReason.NO_GAIN);
      assertThat(job.decisions.get(0).getAdvertiser()).isEqualTo("acme");
      assertThat(job.rejections).map(Rejection::getReason).containsExactly("TOO_LARGE");
    }
  }

  private Harness playReserved(boolean disturbed) throws Exception {
    Advertiser even =
        new Advertiser(
            "even",
            0,
            Advertiser.MAX_CAPACITY,
            START + DAY,
            START + 4 * DAY,
            false,
            "",
            5,
            150,
            Reservation.EVEN,
            0);
    Advertiser oversold =
        new Advertiser(
            "oversold",
            0,
            Advertiser.MAX_CAPACITY,
            START,
            START + 4 * DAY,
            false,
            "slot=top",
            5,
            900,
            Reservation.EVEN,
            1);
    Harness job = new Harness(policy, backend, even, oversold, new Advertiser("acme", 1, 8));
    job.window = Duration.ofHours(1);
    job.start();
    Random random = new Random(1);
    for (int i = 0; i < 800; i++) {
      Offer offer = offer(i, random);
      job.watermark(offer.timestamp());
      job.send(new Input.Impression("sports", offer, null));
      if (disturbed && i % 250 == 9) {
        job.restore();
      }
      for (int quiet = 0; disturbed && i % 370 == 29 && quiet < 30; quiet++) {
        job.checkpoint();
      }
      assertThat(job.gauge("reservationsAtRisk"))
          .isIn(i < 100 ? List.of(0) : i < 220 ? List.of(0, 1) : List.of(1));
    }
    job.watermark(START + 33 * DAY);
    return job;
  }

  @Test
  void reservationsSurviveRestoresAreCountedAtRiskAndExpire() throws Exception {
    try (Harness undisturbed = playReserved(false);
        Harness job = playReserved(true)) {
      assertThat(job.decisions).isEqualTo(undisturbed.decisions);
      assertThat(job.metrics).isEqualTo(undisturbed.metrics);
      assertThat(job.decisions).filteredOn(d -> "even".equals(d.getAdvertiser())).hasSize(150);
      assertThat(job.gauge("reservationsAtRisk")).isEqualTo(0);

      job.restore();
      assertThat(job.leftovers()).containsExactly("flights", "pacing", "timers");
      job.watermark(START + 35 * DAY);
      assertThat(job.leftovers()).isEmpty();
    }
  }

  private static Offer offer(int number, Random random) {
    return new Offer(
        "i" + number,
        START + number * DAY / 200,
        random.nextDouble(),
        500 * random.nextDouble(),
        Map.of("slot", List.of(random.nextBoolean() ? "top" : "side")),
        null);
  }
}
