package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client in examples/, against a job with the recommended settings. */
@Tag("extended")
class PythonClientIT {
  private static final String AD_SERVER =
      """
      import sys
      sys.path.append(sys.argv[1])
      from admatch_client import AdmatchClient
      client = AdmatchClient(*sys.argv[2:])
      for name, cpm, beacon in (
          ("shown", 1, "SHOWN"), ("costly", 9000, None), ("unseen", 1, None), ("clicked", 1, "CLICK")
      ):
          impression = {"id": name, "segment": "site", "weight": 0.01, "exchange_cpm": cpm,
                        "tags": "section=news"}
          decision = client.decide(impression, 120)
          print(decision["type"])
          if beacon:
              client.report(beacon, decision)
      print(client.decide({"id": "rejected", "segment": "site", "weight": -1}, 0.1))
      client.close()
      """;

  @Test
  @SuppressWarnings("try") // The job only has to run.
  void onlyTheAdsThatTheClientReportsAreInvoiced(@TempDir Path folder) throws Exception {
    Path python = Build.pythonWithKafka(folder);
    Deployment deployment = Deployment.onSharedBroker();
    String settings = "--config=" + Build.ROOT.resolve("deploy/publisher.properties");
    Path orders =
        Files.writeString(
            folder.resolve("orders.csv"),
            "advertiser,contract_cpm,value_per_click,capacity,targeting\nacme,1000,5,9,section=news");
    Ran.admatch("feed", settings, deployment.topicFlags(), "--advertisers", orders).succeeded();

    try (Running job = new Running(settings, deployment.jobFlags(folder))) {
      Ran served =
          Child.of(
                  folder,
                  python,
                  "-B",
                  "-c",
                  AD_SERVER,
                  Build.ROOT.resolve("examples"),
                  deployment.kafka.servers(),
                  deployment.topics.impressions(),
                  deployment.topics.decisions())
              .finish();
      assertThat(served.succeeded().out().lines())
          .containsExactly("ASSIGN", "PASS", "ASSIGN", "ASSIGN", "None");
    }
    // This run only withdraws the unseen ad, which is no reason to doubt the beacons.
    assertThat(
            Ran.admatch("run", settings, deployment.jobFlags(folder), "--until-end")
                .succeeded()
                .out())
        .doesNotContain("No beacon has confirmed");
    assertThat(
            deployment.committed(deployment.topics.rejected(), value -> new String(value, UTF_8)))
        .singleElement()
        .asString()
        .contains("BAD_WEIGHT");

    // Two ads were shown at 1.00 each, and one click costs 5.00.
    assertThat(
            Ran.admatch(
                    "report",
                    settings,
                    deployment.topicFlags(),
                    List.of("--out", folder.resolve("out")))
                .succeeded()
                .out())
        .contains("To invoice: 7.00, for 2 impressions");
  }
}
