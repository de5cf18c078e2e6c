package io.admatch.replay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.files.Recording;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.replay.internal.RecordingSurvey;
import io.admatch.replay.internal.ReplayOptions;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import io.admatch.testing.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  @TempDir Path folder;
  private Path advertisers;
  private Path impressions;

  @BeforeEach
  void copyExample() throws IOException {
    advertisers = Example.copy("advertisers.csv", folder);
    impressions = Example.copy("impressions.csv", folder);
  }

  @ParameterizedTest
  @CsvSource({"1, hashmap", "2, hashmap", "1, rocksdb", "2, rocksdb"})
  void theExampleGivesItsGoldenDecisions(String parallelism, String backend) {
    Replay replay =
        Replay.run(
            advertisers,
            impressions,
            "--seed",
            "1",
            "--parallelism",
            parallelism,
            "--state-backend",
            backend);

    assertThat(replay.decisions()).map(Example::row).isEqualTo(Example.expectedDecisions());
    assertThat(replay.rejections()).isEmpty();
    assertThat(replay.metrics()).map(Metrics::getImpressions).containsExactly(3L, 3L, 3L, 3L, 12L);
    assertThat(replay.metrics().get(4).getValue()).isCloseTo(0.659, within(1e-12));
    assertThat(replay.metrics().get(4).getOptimum()).isCloseTo(0.7, within(1e-12));
  }

  @Test
  void noPassesLeavesOutOnlyThoseForNoGain() throws IOException {
    Files.writeString(
        impressions, Example.text("impressions.csv").strip() + "\nx,other,0,1\ny,sports,0,-1");
    Replay replay = Replay.run(advertisers, impressions, "--seed=1", "--no-passes");

    assertThat(replay.decisions())
        .filteredOn(decision -> decision.getType() == DecisionType.PASS)
        .map(Decision::getReason)
        .containsExactly(PassReason.NO_ADVERTISERS);
    assertThat(replay.metrics().get(4).getPassed()).isEqualTo(4);
    assertThat(replay.rejections()).map(Rejection::getLine).containsExactly(15L);
  }

  @Test
  void nothingInAnUnsortedFileIsLateYetPeriodsCloseEarly() throws IOException {
    Files.writeString(
        impressions,
        IntStream.of(1, 3, 1, 2, 5, 3, 4, 5, 6, 6)
            .mapToObj(day -> "sports,2026-03-0" + day + ",1")
            .collect(joining("\n", "segment,timestamp,weight\n", "")));
    Replay replay = Replay.run(advertisers, impressions);

    assertThat(replay.decisions()).map(Decision::getType).containsOnly(DecisionType.ASSIGN);
    assertThat(replay.metrics())
        .filteredOn(metrics -> metrics.getScope() == Scope.PERIOD)
        .map(Metrics::getImpressions)
        .containsExactly(2L, 1L, 2L, 1L, 2L, 2L);
    ReplayOptions options =
        Parsers.parse(new ReplayOptions(), "--advertisers=x", "--impressions=" + impressions);
    try (Recording recording = options.recording.open(options.input)) {
      RecordingSurvey survey =
          new RecordingSurvey(
              recording, new Periods(Duration.ofDays(1), ZoneOffset.UTC), row -> {});
      assertThat(Instant.ofEpochMilli(survey.watermarkAfter(3) + 1))
          .isEqualTo("2026-03-02T00:00:00Z");
    }
  }
}
