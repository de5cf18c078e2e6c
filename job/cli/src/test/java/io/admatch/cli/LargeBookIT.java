package io.admatch.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.Summary;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands and the job say of a roster of hundreds or thousands. */
@Tag("extended")
class LargeBookIT {
  @TempDir Path folder;

  private List<String> files(int orders, String price) throws IOException {
    Path roster =
        Files.writeString(
            folder.resolve("orders.csv"),
            IntStream.range(0, orders)
                .mapToObj(n -> "site,o" + n + "," + (1 + n % 7))
                .collect(joining("\n", "segment,advertiser,value_per_click\n", "")));
    Path traffic =
        Files.writeString(
            folder.resolve("traffic.csv"),
            "segment,timestamp,weight,exchange_cpm\nsite,2026-03-02,0.5,%s\nsite,2026-03-02,0.25,%s"
                .formatted(price, price));
    return List.of("--advertisers=" + roster, "--impressions=" + traffic);
  }

  private Ran replay(int orders, String price, String... flags) throws IOException {
    return Ran.admatch(
            "replay",
            files(orders, price),
            "--out",
            folder.resolve("out"),
            "--overwrite",
            List.of(flags))
        .succeeded();
  }

  @Test
  void aSlowOptimumIsNamedAtTheStartUnlessItIsCheapOrEstimated() throws IOException {
    assertThat(replay(300, "2").err()).contains("'site'", "300", "--optimum estimate");
    assertThat(replay(300, "").err()).isEmpty();
    assertThat(Ran.admatch("compare", files(300, "2"), "--seeds=1").err())
        .contains("--optimum estimate");

    Ran estimated = replay(300, "2", "--optimum=estimate");
    assertThat(estimated.err()).isEmpty();
    assertThat(estimated.out()).containsPattern("total .* about 5\\.2").contains(Summary.ESTIMATED);
    assertThat(folder.resolve("out/metrics.jsonl")).content().contains("\"optimumEstimated\":true");
    assertThat(folder.resolve("out/report.html")).content().contains("id=\"optimum\">about ");
  }

  @Test
  void thousandsOfOrdersMakeLargeWindowsAndNoExactOptimum() throws IOException {
    assertThat(replay(2000, "2", "--optimum=exact").err().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("--optimum exact"),
            line -> assertThat(line).contains("2,880,000", "--window 1h"));
    assertThat(Ran.admatch("compare", files(2000, "2"), "--seeds=1").out())
        .containsPattern("optimum .* about 5\\.2");
    assertThat(Ran.admatch("compare", files(2000, "2"), "--seeds=1", "--json").out())
        .contains("\"optimumEstimated\" : true");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void avro2KeepsItsSecondGenerationUnlessTheOptionIsGiven(boolean given) throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    List<String> files = files(300, "2");
    Ran.admatch("feed", deployment.topicFlags(), files.get(1)).succeeded();

    Ran ran =
        Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            files.get(0),
            "--output-format=avro2",
            "--until-end",
            given ? List.of("--optimum=estimate") : List.of());

    assertThat(ran.succeeded().err().contains("--optimum estimate")).isEqualTo(!given);
    assertThat(ran.out().contains("Lift about")).isEqualTo(given);
    for (byte[] record : deployment.committed(deployment.topics.metrics(), bytes -> bytes)) {
      assertThat(
              given
                  ? MetricsV3.getDecoder().decode(record).getOptimumEstimated()
                  : MetricsV2.getDecoder().decode(record).getOptimum() > 5)
          .isTrue();
    }
    assertThat(
            Ran.admatch(
                    "record",
                    deployment.topicFlags(),
                    "--topic",
                    deployment.topics.metrics(),
                    "--output-format=avro2",
                    "--out=-")
                .out()
                .lines())
        .hasSize(2)
        .allMatch(line -> line.contains("\"optimumEstimated\":true") == given);
  }
}
