package io.admatch.pipeline.internal.allocate;

import static io.admatch.pipeline.internal.allocate.Harness.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BatchingOperatorTest {
  private final Harness job =
      new Harness(Policy.GREEDY, Harness.Backend.HASHMAP, new Advertiser("a", 1, 10_000));
  private final Packer packer = new Packer();
  private int sent;

  @BeforeEach
  void start() throws Exception {
    job.batches = true;
    job.start();
  }

  @AfterEach
  void stop() throws Exception {
    job.close();
  }

  private void sendBackToBack(int impressions) throws Exception {
    for (int i = 0; i < impressions; i++) {
      job.send(packer.pack(new Input.Impression("i" + sent++, "sports", START, 0.5)));
      job.runMail();
    }
  }

  @Test
  void anImpressionWaitsOnlyWhileOthersAreQueuedBehindIt() throws Exception {
    for (int burst : new int[] {1, 10, 1, 15, 15}) {
      sendBackToBack(burst);
      assertThat(job.decisions).hasSize(sent - burst);
      job.idle();
      assertThat(job.decisions).hasSize(sent);
    }
  }

  @Test
  void aLongBacklogGathersAndIsDecidedSoonAfterItEnds() throws Exception {
    for (int round = 0; round < 10; round++) {
      sendBackToBack(300);
      job.passMillis(40);
    }
    sendBackToBack(1);
    assertThat(job.decisions).isEmpty();

    job.passMillis(40);
    job.idle();
    assertThat(job.decisions).hasSize(sent);

    sendBackToBack(1);
    job.idle();
    assertThat(job.decisions).hasSize(sent);
  }

  @Test
  void burstsAfterABacklogSoonWaitNoLongerThanBeforeIt() throws Exception {
    int before = millisToDecideABurst();
    for (int round = 0; round < 10; round++) {
      sendBackToBack(300);
      job.passMillis(40);
    }
    assertThat(millisToDecideABurst()).isGreaterThan(before);

    for (int burst = 0; burst < 4; burst++) {
      millisToDecideABurst();
    }
    assertThat(millisToDecideABurst()).isEqualTo(before).isLessThanOrEqualTo(1);
  }

  private int millisToDecideABurst() throws Exception {
    sendBackToBack(20);
    int millis = 0;
    for (job.idle(); job.decisions.size() < sent && millis < 100; job.idle()) {
      job.passMillis(1);
      millis++;
    }
    return millis;
  }
}
