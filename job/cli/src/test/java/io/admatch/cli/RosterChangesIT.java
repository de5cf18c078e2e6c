package io.admatch.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.replay.Replay;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.schema.Decision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code replay --changes} does, and what the commands say of orders that have changed. */
@Tag("extended")
class RosterChangesIT {
  private static final String HEADER =
      "segment,advertiser,contract_cpm,flight_capacity,start,end,reservation";
  private static final String ORDERS = HEADER + "\ns,a,5,100,2026-03-02,2026-03-04 12:00,even\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** An impression every five minutes, from 2 to 6 March. */
  private Path traffic() throws IOException {
    return file(
        "i.csv",
        IntStream.range(0, 5 * 288)
            .mapToObj(n -> "i%d,s,%d,0.01\n".formatted(n, GeneratedTraffic.START + n * 300_000L))
            .collect(joining("", "id,segment,timestamp,weight\n", "")));
  }

  private Ran replay(String changes) throws IOException {
    return Ran.admatch(
        "replay",
        "--advertisers",
        file("a.csv", ORDERS),
        "--impressions",
        traffic(),
        "--changes",
        file("c.csv", HEADER + ",removed,changed_at\n" + changes),
        "--window=1h",
        "--out",
        folder,
        "--overwrite");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s,a,5,60,2026-03-04 13:00,2026-03-06,even,,2026-03-04 12:30",
        "s,a,5,100,2026-03-03,2026-03-04 12:00,even,,2026-03-02 12:00",
        "s,a,5,100,2026-03-02,2026-03-04 12:00,,,2026-03-02 12:00"
      })
  void aRenewalALaterStartOrNoMoreReservationLeavesAnOrderInFull(String change) throws IOException {
    assertThat(replay(change).succeeded().out())
        .contains("1 delivered in full")
        .doesNotContain("renewal");

    Path today = file("today.csv", HEADER + "\n" + change.substring(0, change.lastIndexOf(",,")));
    assertThat(
            Ran.admatch(
                    "report",
                    "--advertisers",
                    today,
                    "--metrics",
                    folder.resolve("metrics.jsonl"),
                    "--out",
                    folder,
                    "--overwrite")
                .succeeded()
                .out())
        .contains("1 delivered in full");
  }

  @Test
  void anEarlyRenewalIsWarnedOfAndIsTheCauseOfTheShortfall() throws IOException {
    String summary =
        replay("s,a,5,60,2026-03-05,2026-03-06,even,,2026-03-02 18:00").succeeded().out();

    assertThat(summary)
        .containsPattern("'a'.*fell short.* of 100.*renewal.*2026-03-02 18:00")
        .containsPattern("Warning.*renewal of 'a'.*2026-03-04 12:00");
  }

  @Test
  void aFlightThatFellShortBeforeItsRenewalIsShownWithItsOwnDatesAndCause() throws IOException {
    String summary =
        replay(
                """
        s,a,5,900,2026-03-02,2026-03-04,even,,2026-03-02
        s,a,5,60,2026-03-05,2026-03-06,even,,2026-03-04 18:00""")
            .succeeded()
            .out();

    assertThat(summary)
        .containsPattern("fell short.* of 900.*576 impressions matched.*later flight has had 60");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("2 Mar 2026 to 3 Mar 2026", "\"days\":[]");
  }

  @Test
  void aFlightWhoseStartIsMovedBeyondTheTrafficLacksNoTraffic() throws IOException {
    String summary =
        replay(
                """
        s,a,5,100,2026-03-02,2026-03-12,even,,2026-03-02
        s,a,5,100,2026-03-10,2026-03-20,even,,2026-03-03 12:00""")
            .succeeded()
            .out();

    assertThat(summary).contains("1 on track");
  }

  @Test
  void aRowActsJustBeforeItsSegmentsFirstImpressionAtOrAfterItsTime() throws IOException {
    Path changes =
        file(
            "c.csv",
            """
        segment,advertiser,contract_cpm,capacity,removed,changed_at
        s,late,9,5,,2026-04-01
        s,b,,,yes,2026-03-02 00:15
        other,b,9,5,,2026-03-02
        s,b,9,5,,2026-03-02 00:01
        """);
    Path orders = file("a.csv", "segment,advertiser,contract_cpm,capacity\ns,a,1,999\n");

    assertThat(
            Replay.run(orders, traffic(), "--changes=" + changes, "--policy=greedy")
                .decisions()
                .subList(0, 4))
        .map(Decision::getAdvertiser)
        .containsExactly("a", "b", "b", "a");
    assertThat(
            Ran.admatch("replay", "--impressions", traffic(), "--changes", changes, "--out", folder)
                .succeeded()
                .out())
        .contains("1,440 impressions: 2 assigned", "did not act (2 ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s,a,5,60,2026-03-05,2026-03-06,even,,soon | changed_at",
        "s,a,5,60,2026-03-05,2026-03-06,even,, | changed_at",
        "s,a,,,,,,perhaps,2026-03-03 | removed",
        "s,a,,,,,,,2026-03-03 | blank"
      })
  void aBadChangeIsRefusedWithItsPlace(String change, String named) throws IOException {
    Ran ran = replay(change);

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("c.csv, line 2", named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "S,A,5,60,2026-03-05,2026-03-06,even,,2026-03-05 | spelled differently",
        "s,b,,,,,,true,2026-03-03 | not on the roster",
        "'' | no changes"
      })
  void changesThatMissTheirOrderGetAWarning(String change, String named) throws IOException {
    assertThat(replay(change).succeeded().out()).containsPattern("Warning.*" + named);
  }

  @Test
  void aRecordingOfTheRosterTopicIsAFileOfChangesAndFeedWarnsOfAnEarlyRenewal() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    List<String> feed =
        Ran.flatten(
            "feed",
            deployment.topicFlags(),
            "--remove-missing",
            "--advertisers",
            folder.resolve("a.csv"));
    file(
        "a.csv",
        HEADER + "\ns,a,5,100,2026-03-02,2090-01-01,even\ns,gone,5,100,2026-03-02,2090-01-01,even");
    Ran.admatch(feed).succeeded();
    file("a.csv", HEADER + "\ns,a,7,100,2090-01-01,2090-02-01,even");
    assertThat(Ran.admatch(feed).succeeded().out()).containsPattern("Warning.*renewal of 'a'");
    Path recording = folder.resolve("changes.jsonl");
    Ran.admatch("record", deployment.topicFlags(), "--topic=advertisers", "--out", recording)
        .succeeded();

    JsonNode checked =
        new ObjectMapper()
            .readTree(Ran.admatch("check", "--changes", recording, "--json").succeeded().out());
    assertThat(checked.findValuesAsText("contractCpm")).containsExactly("7.0");
    assertThat(checked.get("warnings")).singleElement().asString().contains("renewal");
  }
}
