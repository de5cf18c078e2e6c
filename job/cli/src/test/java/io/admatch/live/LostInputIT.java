package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.schema.Decision;
import io.admatch.schema.Scope;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topics that expire or are created again under the job. */
@Tag("extended")
class LostInputIT {
  @TempDir Path folder;
  private Deployment deployment;
  private int day;

  @BeforeEach
  void deploy() throws Exception {
    deployment = Deployment.onSharedBroker();
    publish("acme", 1);
  }

  private void publish(String advertiser, double value) {
    deployment.publish(Map.of("s", List.of(new Advertiser(advertiser, value, 1000))));
  }

  private void feedNextDay(int count) {
    deployment.feed(
        Collections.nCopies(
            count,
            new Input.Impression("i", "s", GeneratedTraffic.START + 86_400_000L * day++, 1)));
  }

  private Ran run(String... flags) {
    return Ran.admatch("run", deployment.jobFlags(folder), "--until-end", List.of(flags));
  }

  @ParameterizedTest
  @CsvSource({
    "false, offsets 2 to 4 were deleted before the job had read them",
    "true, the topic was deleted and created again"
  })
  void lostOffsetsStopTheJobUntilTheUserAcceptsThat(boolean createdAgain, String message)
      throws Exception {
    feedNextDay(2);
    run().succeeded();
    feedNextDay(3);
    if (createdAgain) {
      deployment.createAgain(deployment.topics.impressions(), false);
    } else {
      deployment.expire(deployment.topics.impressions());
    }
    feedNextDay(4);

    Ran stopped = run();
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(stopped.err()).contains(message, "--skip-lost-input");
    run("--skip-lost-input").succeeded();
    assertThat(deployment.decisions()).hasSize(6);
  }

  @Test
  void anExpiredRosterStaysInForceAndWrongPoliciesAreNamed() throws Exception {
    deployment.createAgain(deployment.topics.advertisers(), false);
    deployment.createAgain(deployment.topics.metrics(), true);
    publish("acme", 1);
    feedNextDay(1);
    assertThat(run().succeeded().err())
        .contains("advertisers lets its records expire", "metrics is compacted");
    deployment.expire(deployment.topics.advertisers());
    feedNextDay(1);
    run().succeeded();
    assertThat(deployment.decisions()).map(Decision::getAdvertiser).containsExactly("acme", "acme");
  }

  @Test
  void updatesOnARosterTopicThatIsCreatedAgainAct() throws Exception {
    Running job = new Running(deployment.jobFlags(folder));
    try (job) {
      feedNextDay(1);
      deployment.awaitDecided(1);
      // Its first window closes only once the job has seen the old topic.
      feedNextDay(20);
      Deployment.eventually(() -> deployment.metrics(Scope.WINDOW), windows -> !windows.isEmpty());
      deployment.createAgain(deployment.topics.advertisers(), true);
      publish("bolt", 2);
      assertThat(
              Deployment.eventually(
                  () -> {
                    deployment.feed(
                        List.of(
                            new Input.Impression(
                                "i", "s", GeneratedTraffic.START + 86_400_001, 1)));
                    return deployment.decisions();
                  },
                  all ->
                      all.stream().anyMatch(decision -> "bolt".equals(decision.getAdvertiser()))))
          .first()
          .extracting(Decision::getAdvertiser)
          .isEqualTo("acme");
    }
  }
}
