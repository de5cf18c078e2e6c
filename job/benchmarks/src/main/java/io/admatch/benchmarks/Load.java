package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Impression;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Traffic for the Kafka benchmarks, generated or recorded. */
record Load(
    Map<String, List<Advertiser>> roster,
    Supplier<Stream<Input.Impression>> impressions,
    Duration period) {

  static Load of(GeneratedTraffic traffic) {
    return new Load(traffic.roster(), traffic::impressions, traffic.period());
  }

  static Load of(Book book) {
    return new Load(Map.of(Book.SEGMENT, book.roster()), book::impressions, book.period());
  }

  static Load of(Map<String, List<Advertiser>> roster, Recording recording) {
    return new Load(
        roster,
        () ->
            Stream.generate(recording.read()::next)
                .takeWhile(Objects::nonNull)
                .filter(Input.Impression.class::isInstance)
                .map(Input.Impression.class::cast),
        Duration.ofDays(1));
  }

  boolean isFirstGeneration() {
    return impressions.get().allMatch(impression -> impression.toAvro() instanceof Impression);
  }

  /** Returns this load without its prices, tags and candidates. */
  Load firstGeneration() {
    return new Load(
        roster,
        () ->
            impressions
                .get()
                .map(
                    full ->
                        new Input.Impression(
                            full.id(), full.segment(), full.timestamp(), full.weight())),
        period);
  }

  PassThrough passThrough() {
    return passThrough(Policy.DOUBLING);
  }

  /** A pass-through that writes as many records of each type as a policy does on this load. */
  PassThrough passThrough(Policy policy) {
    Map<DecisionType, Long> counts = new EnumMap<>(DecisionType.class);
    MarketListener counter =
        new MarketListener() {
          @Override
          public void assigned(
              Instance instance, Offer offer, long sequence, Assignment assignment) {
            counts.merge(DecisionType.ASSIGN, 1L, Long::sum);
            counts.merge(DecisionType.DISPOSE, assignment.disposed() == null ? 0L : 1L, Long::sum);
          }

          @Override
          public void passed(Instance instance, Offer offer, Pass reason) {
            counts.merge(DecisionType.PASS, 1L, Long::sum);
          }

          @Override
          public void measured(Measurement span) {}
        };
    Market market =
        new Market(
            new MarketRules(
                new Strategy(policy, 1),
                new Periods(period, ZoneOffset.UTC),
                period,
                Duration.ZERO,
                Duration.ZERO,
                Optimum.Choice.ESTIMATE),
            segment -> roster.getOrDefault(segment, List.of()),
            segment -> Long.MIN_VALUE);
    Map<String, Segment> segments = new HashMap<>();
    impressions
        .get()
        .forEach(
            impression ->
                market.decide(
                    segments.computeIfAbsent(impression.segment(), market::newSegment),
                    impression.offer(),
                    Long.MIN_VALUE,
                    counter));
    double assigned = counts.getOrDefault(DecisionType.ASSIGN, 0L);
    double all = assigned + counts.getOrDefault(DecisionType.PASS, 0L);
    return new PassThrough(
        assigned / all, counts.getOrDefault(DecisionType.DISPOSE, 0L) / all, false);
  }
}
