package io.admatch.pipeline.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CrowdedHeapTest {
  private static final List<Advertiser> ROSTER =
      List.of(new Advertiser("acme", 2, 3), new Advertiser("bolt", 1, 5));

  /** The heap of a unit test has room for the working copies of about 2,000 small segments. */
  private static final int CROWD = (int) (Runtime.getRuntime().maxMemory() / (100 << 10));

  private static Harness play(int otherSegments) throws Exception {
    Map<String, List<Advertiser>> roster = new HashMap<>(Map.of("sports", ROSTER));
    for (int other = 0; other < otherSegments; other++) {
      roster.put("other" + other, ROSTER);
    }
    Harness job = new Harness(Policy.DOUBLING, Harness.Backend.HASHMAP);
    job.roster = new RosterSource.Fixed(roster);
    job.start();
    for (int other = 0; other < otherSegments; other++) {
      job.send(new Input.Impression("first", "other" + other, Harness.START, 1));
    }
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      job.send(
          new Input.Impression(
              "i" + i, "sports", Harness.START + 20_000L * i, random.nextDouble()));
    }
    return job;
  }

  @Test
  void aSegmentThatIsSavedAndDroppedAfterEachImpressionGivesTheSameRecords() throws Exception {
    try (Harness alone = play(0);
        Harness crowded = play(CROWD)) {
      assertThat(alone.leftovers()).as("without a checkpoint").doesNotContain("periods");
      assertThat(crowded.leftovers()).contains("periods");
      alone.watermark(Harness.START + 2 * Harness.DAY);
      crowded.watermark(Harness.START + 2 * Harness.DAY);

      assertThat(crowded.decisions)
          .filteredOn(decision -> decision.getSegment().equals("sports"))
          .isEqualTo(alone.decisions);
      assertThat(crowded.metrics)
          .filteredOn(metrics -> metrics.getSegment().equals("sports"))
          .isEqualTo(alone.metrics);
    }
  }
}
