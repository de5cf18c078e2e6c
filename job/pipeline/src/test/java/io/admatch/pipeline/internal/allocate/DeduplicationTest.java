package io.admatch.pipeline.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Harness.Backend.class)
class DeduplicationTest {
  private static final long START = Harness.START;
  private static final long MINUTE = Harness.MINUTE;

  private final Harness job;

  DeduplicationTest(Harness.Backend backend) throws Exception {
    job = new Harness(Policy.DOUBLING, backend, new Advertiser("acme", 1, 1000));
    job.deduplication = Duration.ofMinutes(10);
    job.start();
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  private boolean isRepeat(String id, long time) throws Exception {
    int before = job.rejections.size();
    job.send(
        new Input.Impression(id, "sports", time, 1).at(new RecordLocation("impressions", 2, 7)));
    return job.rejections.size() > before;
  }

  private void traffic(int count, long time) throws Exception {
    for (int i = 0; i < count; i++) {
      job.offer(time, 1);
    }
  }

  @Test
  void aRepeatIsRejectedAndChangesNothingElseEvenAfterARestore() throws Exception {
    assertThat(isRepeat("x", START)).isFalse();
    job.restore();
    assertThat(isRepeat("x", START)).isTrue();
    job.send(new Input.Impression("x", "news", START, 1));
    job.watermark(Long.MAX_VALUE);
    assertThat(job.rejections)
        .extracting(Rejection::getReason, Rejection::getPartition, Rejection::getOffset)
        .containsExactly(tuple("DUPLICATE", 2, 7L));
    assertThat(job.decisions).hasSize(2);
    assertThat(job.metrics(Scope.PERIOD)).map(Metrics::getImpressions).containsExactly(1L);
    assertThat(job.leftovers()).isEmpty();
  }

  @Test
  void onlyTheSegmentsOwnTrafficMakesItForget() throws Exception {
    isRepeat("x", START);
    traffic(20, START + 9 * MINUTE);
    traffic(5, START + 50 * MINUTE);
    job.watermark(START + 20 * Harness.HOUR);
    assertThat(isRepeat("x", START)).isTrue();
    traffic(8, START + 10 * MINUTE);
    assertThat(isRepeat("x", START)).isFalse();
  }

  @Test
  void aRepeatInTheNextPeriodIsCaughtWhateverTheTimersHaveDone() throws Exception {
    isRepeat("x", START + Harness.DAY - MINUTE);
    job.watermark(START + Harness.DAY + Harness.HOUR);
    assertThat(isRepeat("x", START + Harness.DAY + MINUTE)).isTrue();
  }
}
