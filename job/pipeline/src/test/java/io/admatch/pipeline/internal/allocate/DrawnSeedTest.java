package io.admatch.pipeline.internal.allocate;

import static io.admatch.pipeline.internal.allocate.Harness.DAY;
import static io.admatch.pipeline.internal.allocate.Harness.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawnSeedTest {
  /** Three submissions in turn have the seeds 1, 2 and 3, and each opens a period. */
  @ParameterizedTest
  @CsvSource({
    "drawn drawn drawn, 1 1 1",
    "drawn given drawn, 1 2 3",
    "given drawn drawn, 1 2 2",
    "given given given, 1 2 3"
  })
  void aDrawnSeedLastsUntilOneIsGiven(String origins, String seeds) throws Exception {
    try (Harness job =
        new Harness(Policy.DOUBLING, Harness.Backend.HASHMAP, new Advertiser("a", 1, 1))) {
      for (int run = 0; run < 3; run++) {
        job.strategy = new Strategy(Policy.DOUBLING, run + 1);
        job.seedIsDrawn = origins.split(" ", -1)[run].equals("drawn");
        if (run == 0) {
          job.start();
        } else {
          job.restore();
        }
        job.offer(START + run * DAY, 0.5);
      }
      job.watermark(Long.MAX_VALUE);

      assertThat(job.metricsV3(Scope.PERIOD).stream().map(MetricsV4::getSeed).map(String::valueOf))
          .containsExactly(seeds.split(" ", -1));
    }
  }
}
