package io.admatch.pipeline.internal.allocate;

import static io.admatch.pipeline.internal.allocate.Harness.DAY;
import static io.admatch.pipeline.internal.allocate.Harness.HOUR;
import static io.admatch.pipeline.internal.allocate.Harness.MINUTE;
import static io.admatch.pipeline.internal.allocate.Harness.START;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.internal.util.Periods;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Windows, periods and lateness in the operator. */
class EventTimeTest {
  private final Harness job =
      new Harness(Policy.DOUBLING, Harness.Backend.HASHMAP, new Advertiser("acme", 1, 1000));

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  private List<String> windows() {
    return job.metrics(Scope.WINDOW).stream()
        .map(m -> minute(m.getStart()) + "-" + minute(m.getEnd()) + ": " + m.getImpressions())
        .toList();
  }

  private static long minute(Instant time) {
    return (time.toEpochMilli() - START) / MINUTE;
  }

  @Test
  void aStragglerCountsInTheOpenWindow() throws Exception {
    job.start();
    job.offer(START, 1);
    job.offer(START + 3 * MINUTE, 1);
    job.offer(START + 10, 1);
    job.watermark(START + 4 * MINUTE - 2);
    assertThat(windows()).containsExactly("0-1: 1");
    job.watermark(START + 9 * MINUTE);
    job.offer(START + 20, 1);
    job.watermark(START + 10 * MINUTE - 1);
    assertThat(windows()).containsExactly("0-1: 1", "3-4: 2", "9-10: 1");
  }

  @Test
  void aPeriodStaysOpenBesideTheNextUntilTheLatenessHasPassed() throws Exception {
    job.start();
    job.offer(START + DAY - 1, 1);
    assertThat(job.offer(START + DAY, 1).getSequence()).isEqualTo(1);
    job.watermark(START + DAY + 5 * MINUTE - 2);
    assertThat(job.offer(START, 1).getSequence()).isEqualTo(2);
    assertThat(windows()).containsExactly("1440-1441: 1");

    job.watermark(START + DAY + 5 * MINUTE - 1);
    assertThat(windows()).containsExactly("1440-1441: 1", "1439-1440: 2");
    assertThat(job.offer(START, 1).getReason()).isEqualTo(PassReason.LATE);
    assertThat(job.metrics(Scope.PERIOD)).extracting(Metrics::getImpressions).containsExactly(2L);
  }

  @Test
  void aRestoreReopensNoClosedPeriodAndMakesNoLaterOneLate() throws Exception {
    job.start();
    job.offer(START, 1);
    job.watermark(Long.MAX_VALUE);
    job.restore();
    assertThat(job.offer(START, 1).getReason()).isEqualTo(PassReason.LATE);
    assertThat(job.offer(START + DAY, 1).getSequence()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29, 23", "2026-10-25, 25", "2026-07-01, 24"})
  void aDayEndsAtLocalMidnight(LocalDate date, int hours) throws Exception {
    ZoneId berlin = ZoneId.of("Europe/Berlin");
    job.periods = new Periods(Duration.ofDays(1), berlin);
    job.window = Duration.ofHours(2);
    job.start();
    long midnight = date.atStartOfDay(berlin).toInstant().toEpochMilli();
    for (int hour = 0; hour < 26; hour++) {
      job.offer(midnight + hour * HOUR, 1);
    }
    job.watermark(midnight + hours * HOUR + 5 * MINUTE);

    Metrics day = job.metrics(Scope.PERIOD).get(0);
    assertThat(Duration.between(day.getStart(), day.getEnd())).hasHours(hours);
    assertThat(day.getImpressions()).isEqualTo(hours);
    List<Metrics> windows =
        job.metrics(Scope.WINDOW).stream()
            .filter(m -> m.getPeriodStart().equals(day.getStart()))
            .toList();
    assertThat(windows.stream().mapToLong(Metrics::getImpressions).sum()).isEqualTo(hours);
    assertThat(windows.get(windows.size() - 1).getEnd()).isEqualTo(day.getEnd());
  }

  @ParameterizedTest
  @CsvSource({"PT1H, UTC", "P1D, Asia/Tokyo"})
  void aChangedPeriodOrZoneIsRefusedWhileAPeriodIsOpen(Duration length, ZoneId zone)
      throws Exception {
    job.start();
    job.offer(START, 1);
    job.periods = new Periods(length, zone);
    assertThatThrownBy(job::restore)
        .isInstanceOf(SuppressRestartsException.class)
        .rootCause()
        .hasMessageStartingWith("--period and --zone do not match the open period from 2026-03-02");
  }

  @Test
  void aChangedPeriodNeverOverlapsAClosedOne() throws Exception {
    job.periods = new Periods(Duration.ofHours(1), ZoneOffset.UTC);
    job.start();
    job.offer(START, 1);
    job.watermark(Long.MAX_VALUE);
    job.periods = new Periods(Duration.ofDays(1), ZoneOffset.UTC);
    job.restore();
    assertThat(job.offer(START + 5 * HOUR, 1).getReason()).isEqualTo(PassReason.LATE);
    assertThat(job.offer(START + DAY, 1).getType()).isEqualTo(DecisionType.ASSIGN);
  }

  @Test
  void aShorterLatenessActsOnOpenPeriods() throws Exception {
    job.start();
    job.offer(START + DAY - 1, 1);
    job.lateness = Duration.ZERO;
    job.restore();
    job.watermark(START + DAY);

    assertThat(job.metrics(Scope.PERIOD)).hasSize(1);
  }

  @Test
  void aChangedWindowNeverOverlapsAClosedOne() throws Exception {
    job.start();
    job.offer(START, 1);
    job.window = Duration.ofMinutes(10);
    job.restore();
    job.offer(START + 2 * MINUTE, 1);
    job.watermark(START + HOUR);
    assertThat(windows()).containsExactly("0-1: 1", "1-10: 1");
  }

  /**
   * As in an unaligned checkpoint, the first subtask has closed a day that the second has records
   * in flight for.
   */
  @ParameterizedTest
  @CsvSource({"false, ASSIGN", "true, PASS"})
  void anotherSubtasksClosedPeriodCountsOnlyIfThisOnesTimeHadPassedItToo(
      boolean hadPassed, DecisionType expected) throws Exception {
    Map<Integer, String> segments =
        IntStream.range(0, 20)
            .mapToObj(n -> "s" + n)
            .collect(
                toMap(
                    name ->
                        KeyGroupRangeAssignment.assignKeyToParallelOperator(
                            name, Harness.KEY_GROUPS, 2),
                    name -> name,
                    (one, other) -> one));
    job.roster =
        new RosterSource.Fixed(
            segments.values().stream()
                .collect(toMap(name -> name, name -> List.of(new Advertiser("acme", 1, 9)))));
    job.parallelism = 2;
    job.start().offer(segments.get(0), START, 1);
    job.watermark(START + 2 * DAY);
    OperatorSubtaskState ahead = job.checkpoint();
    job.close();
    job.subtask = 1;
    job.start().watermark(hadPassed ? START + 2 * DAY : START);
    OperatorSubtaskState both =
        AbstractStreamOperatorTestHarness.repackageState(ahead, job.checkpoint());
    job.close();
    job.start(
        AbstractStreamOperatorTestHarness.repartitionOperatorState(
            both, Harness.KEY_GROUPS, 2, 2, 1));
    assertThat(job.offer(segments.get(1), START, 1).getType()).isEqualTo(expected);
  }
}
