package io.admatch.pipeline.internal.allocate;

import static io.admatch.pipeline.internal.allocate.Harness.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import java.util.stream.IntStream;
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

  private void buildBacklog() throws Exception {
    keepBusyFor(1000);
  }

  private void keepBusyFor(int millis) throws Exception {
    for (int round = 0; round < millis / 40; round++) {
      sendBackToBack(300);
      job.passMillis(40);
    }
    sendBackToBack(1);
  }

  @Test
  void withoutABacklogEachImpressionIsDecidedAtOnce() throws Exception {
    for (int burst : new int[] {1, 10, 1, 15, 500, 500}) {
      sendBackToBack(burst);
      assertThat(job.decisions).hasSize(sent);
      job.passMillis(5);
      job.idle();
    }
  }

  @Test
  void aBurstAfterAShortPauseIsNoBacklog() throws Exception {
    keepBusyFor(400);

    assertThat(job.decisions).hasSize(sent);
    assertThat(Backlog.ofThisTask().isOn()).isFalse();
  }

  @Test
  void aLongBacklogGathersAndIsDecidedInSequenceSoonAfterItEnds() throws Exception {
    buildBacklog();
    assertThat(job.decisions).hasSizeLessThan(sent - 1000);
    assertThat(Backlog.ofThisTask().isOn()).isTrue();

    job.passMillis(40);
    job.idle();
    assertThat(job.decisions)
        .map(Decision::getImpressionId)
        .isEqualTo(IntStream.range(0, sent).mapToObj(i -> "i" + i).toList());

    assertThat(Backlog.ofThisTask().isOn()).isFalse();

    sendBackToBack(20);
    assertThat(job.decisions).hasSize(sent);
  }

  @Test
  void aCheckpointEmptiesTheBatch() throws Exception {
    buildBacklog();
    job.checkpoint();
    assertThat(job.decisions).hasSize(sent);
  }

  @Test
  void aRosterUpdateActsAfterTheImpressionsThatWereWaiting() throws Exception {
    buildBacklog();
    job.update("a", null);
    assertThat(job.decisions).hasSize(sent).allMatch(d -> d.getType() == DecisionType.ASSIGN);
  }
}
