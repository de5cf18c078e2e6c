package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One settings file, which maps a log's own columns, serves both feed and the job. */
@Tag("extended")
class MappedFeedIT {
  private static final String SETTINGS =
      """
      policy=greedy
      segment=site
      impressions-format=json
      field.id=request
      field.timestamp=at
      field.exchange_cpm=floor
      field.tags=section+device
      time-format=seconds
      """;

  @Test
  void theJobMapsAnAdServersRecordsButNotThoseThatFeedHasMapped(@TempDir Path folder)
      throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    String settings = "--config=" + Files.writeString(folder.resolve("job.properties"), SETTINGS);
    Path orders =
        Files.writeString(
            folder.resolve("orders.csv"),
            "advertiser,contract_cpm,capacity,targeting\nacme,5,9,section=news");
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            """
            request,at,weight,floor,section,device
            cheap,1772409600,0.01,1,news,phone
            costly,1772409601,0.01,9,news,phone
            elsewhere,1772409602,0.01,1,sports,phone
            """);
    String fromAdServer =
        """
        {"request": "direct", "at": 1772409603, "weight": 0.01, "floor": 1, "section": "news"}\
        """;

    Ran.admatch(
            "feed",
            settings,
            deployment.topicFlags(),
            "--advertisers",
            orders,
            "--impressions",
            log)
        .succeeded();
    deployment.send(
        List.of(
            new ProducerRecord<>(
                deployment.topics.impressions(),
                "site".getBytes(UTF_8),
                fromAdServer.getBytes(UTF_8))));
    Ran.admatch("run", settings, deployment.jobFlags(folder), "--until-end").succeeded();

    assertThat(deployment.decisions())
        .map(decision -> decision.getImpressionId() + " " + decision.getType())
        .containsExactly("cheap ASSIGN", "costly PASS", "elsewhere PASS", "direct ASSIGN");
  }
}
