package io.admatch.pipeline.internal.allocate;

import static io.admatch.pipeline.internal.allocate.Harness.DAY;
import static io.admatch.pipeline.internal.allocate.Harness.HOUR;
import static io.admatch.pipeline.internal.allocate.Harness.MINUTE;
import static io.admatch.pipeline.internal.allocate.Harness.START;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every policy must do in the operator, on both backends. */
@ParameterizedClass
@MethodSource("everyPolicyOnEveryBackend")
class PolicyContractTest {
  private static final Advertiser ACME = new Advertiser("acme", 2, 3);
  private static final Advertiser BOLT = new Advertiser("bolt", 1, 3);

  private final Policy policy;
  private final Harness.Backend backend;
  private final List<Harness> opened = new ArrayList<>();

  PolicyContractTest(Policy policy, Harness.Backend backend) {
    this.policy = policy;
    this.backend = backend;
  }

  static Stream<Arguments> everyPolicyOnEveryBackend() {
    return Stream.of(Policy.values())
        .flatMap(p -> Stream.of(Harness.Backend.values()).map(b -> Arguments.of(p, b)));
  }

  private Harness start(Advertiser... roster) throws Exception {
    opened.add(new Harness(policy, backend, roster).start());
    return opened.get(opened.size() - 1);
  }

  @AfterEach
  void close() throws Exception {
    IOUtils.closeAll(opened);
  }

  /** Three days of slightly disordered traffic, with watermarks, and perhaps restores. */
  private Harness play(long seed, boolean restores) throws Exception {
    Harness job = start(ACME, BOLT, new Advertiser("cora", 1, 1 + (int) seed * 9));
    Random traffic = new Random(seed);
    Random faults = new Random(seed);
    for (long time = START + 4 * MINUTE; time < START + 3 * DAY; time += traffic.nextInt(600_000)) {
      double weight = Math.floor(100 * Math.exp(traffic.nextGaussian())) / 100;
      job.offer(time - traffic.nextInt(240_000), weight);
      job.watermark(time);
      int fault = restores ? faults.nextInt(100) : 99;
      if (fault == 0) {
        job.restore();
        job.watermark(time);
      } else if (fault < 3) {
        job.checkpoint();
      }
    }
    job.watermark(Long.MAX_VALUE);
    return job;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1})
  void restoresChangeNoDecisionAndNoMetric(long seed) throws Exception {
    Harness undisturbed = play(seed, false);
    Harness restored = play(seed, true);
    assertThat(restored.decisions).hasSizeGreaterThan(800).isEqualTo(undisturbed.decisions);
    assertThat(restored.metrics).isEqualTo(undisturbed.metrics);
    assertThat(restored.leftovers()).isEmpty();
  }

  @Test
  void batchingChangesNothingWithinASegment() throws Exception {
    List<Map<String, List<Decision>>> results = new ArrayList<>();
    for (boolean batches : new boolean[] {false, true}) {
      Harness job = start();
      job.roster = new RosterSource.Fixed(Map.of("sports", List.of(BOLT), "süd", List.of(ACME)));
      job.batches = batches;
      job.restore();
      Random random = new Random(1);
      for (int i = 0; i < 2000; i++) {
        String segment = random.nextBoolean() ? "sports" : "süd";
        job.send(
            new Input.Impression("é" + i, segment, START + 2 * MINUTE * i, random.nextDouble()));
        if (i % 300 == 0) {
          job.watermark(START + 2 * MINUTE * (i + 500));
        } else if (i == 700) {
          job.restore();
        } else if (i == 1450) {
          job.update("acme", ACME);
        }
      }
      job.checkpoint();
      results.add(job.decisions.stream().collect(groupingBy(Decision::getSegment)));
    }
    assertThat(results.get(1)).hasSize(2).isEqualTo(results.get(0));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3})
  void decisionsAloneRebuildTheLedgerAndTheMetrics(long seed) throws Exception {
    Harness job = play(seed, false);
    assertThat(job.metrics(Scope.PERIOD)).hasSize(3);
    for (Metrics period : job.metrics(Scope.PERIOD)) {
      Iterator<Decision> decisions =
          job.decisions.stream()
              .filter(d -> d.getPeriodStart().equals(period.getStart()))
              .iterator();
      Audit audit = new Audit();
      job.metrics(Scope.WINDOW).stream()
          .filter(window -> window.getPeriodStart().equals(period.getStart()))
          .forEach(window -> audit.check(window, decisions));
      assertThat(decisions).isExhausted();
      audit.checkPeriod(period);
    }
  }

  @Test
  void aClosedPeriodAndAnUnknownSegmentLeaveNothingBehind() throws Exception {
    Harness job = start(ACME);
    assertThat(job.offer("unknown", START, 1).getReason()).isEqualTo(PassReason.NO_ADVERTISERS);
    job.checkpoint();
    assertThat(job.leftovers()).isEmpty();

    job.offer(START, 1);
    job.checkpoint();
    assertThat(job.leftovers()).containsExactly("periods", "journal", "timers");

    job.watermark(START + DAY + 5 * MINUTE);
    job.restore();
    assertThat(job.leftovers())
        .isEqualTo(
            policy == Policy.ADAPTIVE || policy == Policy.PLANNED
                ? List.of("histories", "timers")
                : List.of());
    job.watermark(START + 2 * DAY + 5 * MINUTE);
    assertThat(job.leftovers()).isEmpty();
  }

  @Test
  void aJoinActsAtOnce() throws Exception {
    Harness job = start(BOLT);
    assertThat(job.offer(START, 1).getAdvertiser()).isEqualTo("bolt");
    job.update("acme", ACME);
    assertThat(job.offer(START, 3).getAdvertiser()).isEqualTo("acme");
    assertThat(closeFirstPeriod(job))
        .extracting(Metrics::getRosterChanged, Metrics::getValue, Metrics::getOptimum)
        .containsExactly(true, 7.0, 8.0);
  }

  @Test
  void aPauseAndAResumeActAtOnceAndKeepWhatIsHeld() throws Exception {
    Harness job = start(ACME);
    job.offer(START, 1);
    job.update("acme", new Advertiser("acme", 2, 3, Long.MIN_VALUE, Long.MAX_VALUE, true));
    assertThat(job.offer(START, 5).getReason()).isEqualTo(PassReason.NO_ADVERTISERS);
    job.update("acme", ACME);
    assertThat(job.offer(START, 2).getSequence()).isEqualTo(2);
    assertThat(closeFirstPeriod(job))
        .extracting(Metrics::getRosterChanged, Metrics::getValue, Metrics::getOptimum)
        .containsExactly(true, 6.0, 16.0);
  }

  @Test
  void aRemovalActsAtOnceAndKeepsWhatIsHeld() throws Exception {
    Harness job = start(ACME, BOLT);
    job.offer(START, 1);
    job.update("acme", null);
    assertThat(job.offer(START, 9).getAdvertiser()).isEqualTo("bolt");
    assertThat(closeFirstPeriod(job).getAdvertisers())
        .containsExactly(
            new AdvertiserTotals("acme", 3, 1L, 1L, 2.0),
            new AdvertiserTotals("bolt", 3, 1L, 1L, 9.0));
  }

  @Test
  void aNewValueOrCapacityActsFromTheNextPeriod() throws Exception {
    Harness job = start(ACME);
    job.offer(START, 1);
    job.update("acme", new Advertiser("acme", 10, 7));
    assertThat(job.offer(START, 2).getValue()).isEqualTo(4);
    assertThat(job.offer(START + DAY, 2).getValue()).isEqualTo(20);
    job.watermark(Long.MAX_VALUE);
    assertThat(job.metrics(Scope.PERIOD))
        .extracting(Metrics::getRosterChanged, m -> m.getAdvertisers().get(0).getCapacity())
        .containsExactly(tuple(false, 3), tuple(false, 7));
  }

  @Test
  void flightsGoByTheImpressionsTime() throws Exception {
    Harness job = start(new Advertiser("acme", 9, 3, START + HOUR, START + 2 * HOUR, false), BOLT);
    assertThat(job.offer(START + HOUR - 1, 1).getAdvertiser()).isEqualTo("bolt");
    assertThat(job.offer(START + HOUR, 1).getAdvertiser()).isEqualTo("acme");
    assertThat(job.offer(START + 2 * HOUR, 1).getAdvertiser()).isEqualTo("bolt");
    assertThat(job.offer(START + 2 * HOUR - 1, 1).getAdvertiser()).isEqualTo("acme");
    assertThat(closeFirstPeriod(job).getRosterChanged()).isTrue();
  }

  @Test
  void aRestoreWithAnEditedFileFollowsTheSameRules() throws Exception {
    Harness job = start(ACME, BOLT);
    job.offer(START, 1);
    job.roster = Harness.file(new Advertiser("bolt", 50, 3), new Advertiser("cora", 0.1, 3));
    job.restore();
    assertThat(job.offer(START, 1))
        .extracting(Decision::getAdvertiser, Decision::getValue)
        .containsExactly("bolt", 1.0);
    Metrics period = closeFirstPeriod(job);
    assertThat(period.getRosterChanged()).isTrue();
    assertThat(period.getAdvertisers())
        .extracting(AdvertiserTotals::getAdvertiser, AdvertiserTotals::getValue)
        .containsExactly(tuple("acme", 2.0), tuple("bolt", 1.0), tuple("cora", 0.0));
  }

  @Test
  void aChangedStrategyActsFromTheNextPeriod() throws Exception {
    Harness job = start(ACME);
    job.offer(START, 1);
    Policy next = policy == Policy.GREEDY ? Policy.DOUBLING : Policy.GREEDY;
    job.strategy = new Strategy(next, 5, 99);
    job.restore();
    job.offer(START, 1);
    job.offer(START + DAY, 1);
    job.watermark(Long.MAX_VALUE);
    assertThat(job.metrics(Scope.PERIOD))
        .extracting(Metrics::getPolicy, Metrics::getSeed)
        .containsExactly(tuple(policy.toString(), 1L), tuple(next.toString(), 99L));
  }

  private static Metrics closeFirstPeriod(Harness job) throws Exception {
    job.watermark(Long.MAX_VALUE);
    return job.metrics(Scope.PERIOD).get(0);
  }
}
