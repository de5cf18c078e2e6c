package io.admatch.pipeline.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class EventClockTest {
  private static final TopicPartition A = new TopicPartition("impressions", 0);
  private static final TopicPartition B = new TopicPartition("impressions", 1);
  private static final long NOTHING = Long.MIN_VALUE;

  private EventClock clock = new EventClock(Duration.ofSeconds(5), false);
  private long now = 1_000_000_000;

  private void read(TopicPartition partition, long records, long newest) {
    clock.report(partition, new PartitionProgress(records, newest, newest, records), now);
  }

  private void probeFor(int seconds, long endOfA, long endOfB) {
    for (int i = 0; i < seconds; i++) {
      now += 1000;
      clock.probed(Map.of(A, endOfA, B, endOfB), now, now);
    }
  }

  @Test
  void theSlowestPartitionSetsThePace() {
    read(A, 10, 900);
    read(B, 10, 500);
    probeFor(1, 10, 10);
    assertThat(clock.watermark()).isEqualTo(499);
  }

  @Test
  void anUnreadBacklogHoldsTimeBackHoweverLongItTakes() {
    read(A, 10, 900);
    probeFor(600, 10, 7);
    read(B, 0, NOTHING);
    probeFor(600, 10, 7);
    assertThat(clock.watermark()).isEqualTo(NOTHING);
    read(B, 7, 500);
    probeFor(1, 10, 7);
    assertThat(clock.watermark()).isEqualTo(499);
  }

  @Test
  void anEmptyPartitionOnlyDelaysTimeByTheIdleTimeout() {
    read(B, 0, NOTHING);
    for (int second = 1; second <= 20; second++) {
      read(A, second, second * 1000L);
      probeFor(1, second, 0);
    }
    assertThat(clock.watermark()).isEqualTo(14_999);
  }

  @Test
  void aPartitionOfNothingButBadRecordsCountsAsIdle() {
    for (int second = 1; second <= 20; second++) {
      read(A, second, second * 1000L);
      clock.report(B, new PartitionProgress(second * 100L, NOTHING, NOTHING, 0), now);
      probeFor(1, second, second * 100L + 50);
    }
    assertThat(clock.watermark()).isEqualTo(13_999);
  }

  @Test
  void aBurstOnOnePartitionDoesNotOutrunOneThatWasIdle() {
    read(A, 0, NOTHING);
    read(B, 0, NOTHING);
    probeFor(60, 0, 0);
    read(A, 1000, 86_400_000);
    probeFor(2, 1000, 0);
    probeFor(60, 1000, 5);
    assertThat(clock.watermark()).isEqualTo(NOTHING);
  }

  @Test
  void whenAllStopsTimeRunsOnFromTheNewestTimestamp() {
    read(A, 10, 900);
    read(B, 10, 500);
    probeFor(61, 10, 10);
    assertThat(clock.watermark()).isEqualTo(900 + 60_000 - 1);
  }

  @Test
  void anOutageIsNotAStop() {
    read(A, 10, 900);
    read(B, 10, 900);
    probeFor(1, 10, 10);
    now += 3_600_000;
    probeFor(3, 10, 10);
    assertThat(clock.watermark()).isEqualTo(899);
  }

  @Test
  void timeNeverPassesTheWallClock() {
    read(A, 1, now + 3_000_000);
    read(B, 1, now + 3_000_000);
    probeFor(1, 1, 1);
    assertThat(clock.watermark()).isEqualTo(now - 1);
  }

  @Test
  void aRewindTakesTimeBackWithTheReaders() {
    read(A, 10, 900);
    read(B, 10, 900);
    probeFor(1, 10, 10);
    clock.rewind();
    read(A, 1, 100);
    read(B, 10, 900);
    probeFor(60, 10, 10);
    assertThat(clock.watermark()).isEqualTo(99);
  }

  @Test
  void aBackfillEndsWhenEveryPartitionHas() {
    clock = new EventClock(Duration.ofSeconds(5), true);
    read(A, 10, 100);
    read(B, 5, 900);
    probeFor(1, 10, 10);
    assertThat(clock.watermark()).isEqualTo(899);
    read(B, 10, 950);
    probeFor(1, 10, 10);
    assertThat(clock.watermark()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void fastTimestampsCountOnlyOnceTheirPartitionIsIdle() {
    RecentTimes recent = new RecentTimes(NOTHING);
    for (int i = 1; i <= 3000; i++) {
      recent.add(i % 100 > 90 ? 1_500_000 + i : i);
      assertThat(recent.steady(now + 200L * i)).isLessThanOrEqualTo(i);
    }
    clock.report(A, new PartitionProgress(3000, 1_503_000, recent.steady(now), 3000), now);
    read(B, 10, 2_000_000);
    probeFor(60, 4000, 10);
    assertThat(clock.watermark()).isBetween(2850L, 3000L);
    clock.report(A, new PartitionProgress(4000, 1_503_000, 3900, 4000), now);
    probeFor(7, 4000, 10);
    assertThat(clock.watermark()).isGreaterThanOrEqualTo(1_502_999);
  }
}
