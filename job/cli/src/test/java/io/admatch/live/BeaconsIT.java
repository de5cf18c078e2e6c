package io.admatch.live;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.DemoBook;
import io.admatch.cli.internal.analysis.GeneratedBeacons;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.replay.Replay;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Beacons through the commands, every format and a real broker. */
@Tag("extended")
class BeaconsIT {
  static final List<String> WAITING = List.of("--confirm-within=1h", "--clicks=counted");
  private static final List<String> BOOK = List.of("--policy=planned", "--window=1h");
  private static final String ROSTER =
      "segment,advertiser,value_per_click,contract_cpm,capacity\ns,acme,2,1000,9\n";
  private static final String IMPRESSIONS =
      """
      id,segment,timestamp,weight
      a,s,2026-03-31T23:59:00Z,0.5
      b,s,2026-03-31T23:59:30Z,0.5
      c,s,2026-03-31T23:59:40Z,0.5
      c,s,2026-03-31T23:59:40Z,0.5
      d,s,2026-04-01T05:00:00Z,0.5
      e,s,2026-04-01T05:00:01Z,0.5
      f,s,2026-04-01T05:00:02Z,0.5
      """;

  /** Out of time order. The beacon of a is stamped early, and that of b comes in the next month. */
  private static final String BEACONS =
      """
      beacon,id,segment,timestamp,advertiser
      shown,d,s,2026-04-01T06:00:01Z,
      Click,b,s,2026-04-01T00:59:30Z,acme
      SHOWN,a,s,2026-03-31T23:58:00Z,
      SHOWN,c,s,2026-03-31T23:59:41Z,
      SHOWN,e,s,2026-04-01T05:00:02Z,bolt
      seen,f,s,2026-04-01T05:00:03Z,
      """;

  static final String INVOICE =
      """
      segment,advertiser,month,credited,amount,clicks,rate,currency
      s,acme,2026-03,3,5.00,1,1000.00 CPM + 2.00 CPC,
      s,acme,2026-04,0,0.00,0,1000.00 CPM + 2.00 CPC,
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  static List<String> smallFiles(Path folder) throws IOException {
    return List.of(
        "--advertisers=" + Files.writeString(folder.resolve("a.csv"), ROSTER),
        "--impressions=" + Files.writeString(folder.resolve("i.csv"), IMPRESSIONS),
        "--beacons=" + Files.writeString(folder.resolve("b.csv"), BEACONS));
  }

  private Ran replay(Object... flags) {
    return Ran.admatch(
        "replay",
        "--policy=greedy",
        "--deduplicate=1h",
        "--out",
        folder.resolve("out"),
        "--overwrite",
        Ran.flatten(flags));
  }

  @Test
  void unsortedFilesAreBilledForWhatWasShownInTime() throws IOException {
    String summary = replay(smallFiles(folder), WAITING).succeeded().out();

    assertThat(folder.resolve("out/invoice.csv")).hasContent(INVOICE);
    assertThat(Files.readAllLines(folder.resolve("out/bill.csv")).get(1))
        .endsWith(",3,3,6.0,2026-03-31,3,1,5.0");
    assertThat(summary)
        .contains(
            "3 CONFIRMED",
            "1 OTHER_ADVERTISER",
            "1 UNMATCHED",
            "1 BAD_BEACON",
            "b.csv",
            "'seen'",
            "1 DUPLICATE");
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("\"funnel\":{\"assigned\":6,\"shown\":3,\"credited\":3,\"clicked\":1");
  }

  @Test
  void aFieldThatIsMappedForOneFileIsReadByItsOwnNameInTheOther() throws IOException {
    List<String> files = smallFiles(folder);
    file("b.csv", BEACONS.replace("beacon,id", "event,id"));
    file("i.csv", IMPRESSIONS.replace("id,", "request,"));
    replay(files, WAITING, "--field=beacon=event", "--field=id=request").succeeded();

    assertThat(folder.resolve("out/invoice.csv")).hasContent(INVOICE);
  }

  @Test
  void theBeaconsColumnsCanBeMappedAlone() throws IOException {
    List<String> files = smallFiles(folder);
    file("b.csv", BEACONS.replace("id,segment,timestamp,advertiser", "imp,segment,ts,order"));
    assertThat(replay(files, WAITING).err()).contains("--field beacon_id=");
    List<String> mapped = List.of("--field=beacon_id=imp", "--field=beacon_timestamp=ts");
    assertThat(replay(files, WAITING, mapped).out()).contains("beacon_advertiser=order");
    replay(files, WAITING, mapped, "--field=beacon_advertiser=order").succeeded();

    assertThat(folder.resolve("out/invoice.csv")).hasContent(INVOICE);
  }

  @Test
  void beaconsThatCanConfirmNothingAreReported() throws IOException {
    List<String> files = smallFiles(folder);
    file("b.csv", BEACONS.replace(",s,", ",S,"));
    assertThat(replay(files, WAITING).succeeded().out()).contains(Summary.NONE_CONFIRMED.text());

    file("i.csv", IMPRESSIONS.replace("id,", "imp,"));
    assertThat(replay(files, WAITING).err()).contains("i.csv", "--field id=");
  }

  @Test
  void checkAndForecastCountEveryImpressionOfALogThatHasNoBeacons() throws IOException {
    for (String command : List.of("check", "forecast")) {
      List<String> call =
          Ran.flatten(
              command,
              "--advertisers",
              file("a.csv", ROSTER),
              "--impressions",
              file("i.csv", IMPRESSIONS),
              "--json");
      ObjectMapper json = new ObjectMapper();
      JsonNode waiting = json.readTree(Ran.admatch(call, WAITING).succeeded().out());
      JsonNode plain = json.readTree(Ran.admatch(call).succeeded().out());

      assertThat(waiting.get("orders")).isNotEmpty().isEqualTo(plain.get("orders"));
      assertThat(waiting.get("warnings")).isEqualTo(plain.get("warnings"));
    }
  }

  @Test
  void checkWarnsOfAFileOfBeaconsThatHasNone() throws IOException {
    Ran checked =
        Ran.admatch(
            "check",
            List.of("--advertisers", file("a.csv", ROSTER)),
            List.of("--impressions", file("i.csv", IMPRESSIONS)),
            List.of("--beacons", file("b.csv", "beacon,id,segment,timestamp\n")),
            WAITING);

    assertThat(checked.succeeded().out()).contains("Warning: There are no beacons");
  }

  @Test
  void aBeaconWhoseSegmentHasNoImpressionsGetsAWarning() throws IOException {
    Path mixed =
        file(
            "mixed.csv",
            "beacon,id,segment,timestamp,weight\n,i,s,2026-03-02,0.5\nSHOWN,i,S,2026-03-02,\n");

    Ran ran =
        Ran.admatch(
            "check", "--advertisers", file("a.csv", ROSTER), "--impressions", mixed, WAITING);

    assertThat(ran.out()).containsPattern("Warning.*beacons.*'S'");
  }

  @ParameterizedTest
  @CsvSource({"0, 00:00", "5, 05:55"})
  void jsonThatHasABeaconAfterItsWaitIsNotBilledLowWithoutAWarning(int hour, String shownAt)
      throws IOException {
    String row = "{\"id\":\"%s\",\"segment\":\"s\",\"timestamp\":\"2026-03-02T%s:00Z\",%s}\n";
    Path mixed =
        file(
            "mixed.jsonl",
            Stream.of("0" + hour + ":00", "06:01", "06:02", "06:03")
                    .map(time -> row.formatted("i" + time, time, "\"weight\":0.5"))
                    .collect(joining())
                + row.formatted("i0" + hour + ":00", shownAt, "\"beacon\":\"SHOWN\""));

    Ran ran =
        Ran.admatch(
            "check",
            "--advertisers",
            file("a.csv", ROSTER),
            "--impressions",
            mixed,
            WAITING,
            "--strict");

    assertThat(ran.status()).isOne();
    assertThat(ran.out()).contains("may be too low", "--beacons");
  }

  @ParameterizedTest
  @CsvSource({
    "--window=1h, --confirm-within",
    "--clicks=counted, --confirm-within",
    "--confirm-within=25h, 24h",
    "--confirm-within=0s, above 0"
  })
  void unusableOptionsAreRefused(String option, String named) throws IOException {
    Ran ran = replay(smallFiles(folder), option);

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(named);
  }

  @Test
  void countedClicksAreRefusedWithPlainAvro() throws Exception {
    Ran ran =
        Ran.admatch("run", Deployment.onSharedBroker().jobFlags(folder), WAITING, "--until-end");

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("--output-format");
  }

  @ParameterizedTest
  @CsvSource({"avro, avro2", "json, json"})
  void aLiveJobAndARecordingOfItsTopicBillAsTheFilesDo(String input, String output)
      throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    List<String> formats = List.of("--impressions-format=" + input, "--output-format=" + output);
    List<String> files = smallFiles(folder);
    Path recording = folder.resolve("recording.jsonl");
    Ran.admatch("feed", deployment.topicFlags(), formats, files).succeeded();
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            formats,
            WAITING,
            "--policy=greedy",
            "--deduplicate=1h",
            "--until-end")
        .succeeded();
    Ran.admatch("report", deployment.topicFlags(), formats, "--out", folder.resolve("live"))
        .succeeded();
    Ran.admatch(
            "record",
            deployment.topicFlags(),
            formats,
            WAITING,
            "--topic=impressions",
            "--out",
            recording)
        .succeeded();
    replay(files.get(0), "--impressions", recording, WAITING).succeeded();

    assertThat(folder.resolve("live/invoice.csv")).hasContent(INVOICE);
    assertThat(folder.resolve("out/bill.csv"))
        .hasSameTextualContentAs(folder.resolve("live/bill.csv"));
  }

  @Test
  void withoutTheOptionAnAvroBeaconIsRejectedAndNeverAssigned() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Ran.admatch("feed", deployment.topicFlags(), smallFiles(folder)).succeeded();
    Ran.admatch("run", deployment.jobFlags(folder), "--weight=1", "--until-end").succeeded();

    assertThat(deployment.decisions()).hasSize(7);
    assertThat(deployment.rejections())
        .hasSize(5)
        .allMatch(each -> each.getReason().equals("BAD_BEACON"));
  }

  private List<String> writeBook(List<Input.Traffic> traffic) throws IOException {
    try (OutputFolder files = new OutputFolder(folder, List.of(), true)) {
      TrafficFiles.write(
          files,
          "",
          DemoBook.roster(),
          traffic.stream()
              .filter(Input.Impression.class::isInstance)
              .map(Input.Impression.class::cast));
      TrafficFiles.writeBeacons(files, traffic.stream());
      files.commit();
    }
    return Stream.of("advertisers", "impressions", "beacons")
        .map(name -> "--" + name + "=" + folder.resolve(name + ".csv"))
        .toList();
  }

  @Test
  void forecastAndCompareCountOnlyWhatWasShown() throws IOException {
    List<String> files =
        writeBook(GeneratedBeacons.among(DemoBook.impressions().limit(14_000), 0.5).toList());
    ObjectMapper json = new ObjectMapper();
    JsonNode all =
        json.readTree(Ran.admatch("forecast", files.subList(0, 2), "--json").succeeded().out());
    JsonNode shown = json.readTree(Ran.admatch("forecast", files, "--json").succeeded().out());
    JsonNode compared =
        json.readTree(
            Ran.admatch("compare", files, WAITING, "--seeds=1", "--json").succeeded().out());
    Replay replay =
        Replay.run(
            folder.resolve("advertisers.csv"),
            folder.resolve("impressions.csv"),
            Ran.flatten(files.get(2), WAITING, BOOK).toArray(String[]::new));

    assertThat(shown.at("/orders/1/matched").asDouble())
        .isCloseTo(all.at("/orders/1/matched").asDouble() / 2, withinPercentage(6));
    assertThat(
            compared
                .at("/total/policies")
                .valueStream()
                .map(policy -> policy.get("guarantee").asDouble()))
        .containsOnly(0.0);
    assertThat(compared.at("/total/policies/4/value").asDouble())
        .isCloseTo(
            replay.metricsV4().stream()
                .filter(each -> each.getScope() == Scope.PERIOD)
                .mapToDouble(MetricsV4::getValue)
                .sum(),
            within(1e-9));
  }

  @Test
  @Tag("slow")
  void killsAndARescaleChangeNoDecisionAndNoInvoice() throws Exception {
    List<Input.Traffic> traffic =
        GeneratedBeacons.among(DemoBook.impressions().limit(33_000), 0.75).toList();
    List<String> files = writeBook(traffic);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(DemoBook.roster());
    List<String> run =
        Ran.flatten(
            "run",
            deployment.jobFlags(folder),
            BOOK,
            WAITING,
            "--output-format=avro2",
            "--idle-timeout=1h");
    int third = traffic.size() / 3;
    for (int part = 0; part < 2; part++) {
      int until = third * (part + 1);
      feed(deployment, traffic.subList(until - third, until - 3000));
      try (Child job = Child.admatch(folder, run, "--parallelism=" + (1 + 2 * part))) {
        deployment.awaitDecided(
            (int)
                traffic.stream()
                    .limit(until - 3000L)
                    .filter(Input.Impression.class::isInstance)
                    .count());
        feed(deployment, traffic.subList(until - 3000, until));
        job.kill();
      }
    }
    feed(deployment, traffic.subList(2 * third, traffic.size()));
    Ran.admatch(run, "--parallelism=2", "--until-end").succeeded();
    Ran.admatch(
            "report",
            deployment.topicFlags(),
            "--output-format=avro2",
            "--out",
            folder.resolve("live"))
        .succeeded();
    Path recording = folder.resolve("recording.jsonl");
    Ran.admatch("record", deployment.topicFlags(), "--topic=impressions", "--out", recording)
        .succeeded();
    Ran.admatch(
            "replay",
            files.get(0),
            "--impressions",
            recording,
            BOOK,
            WAITING,
            "--seed=1",
            "--out",
            folder.resolve("out"))
        .succeeded();
    Replay replay =
        Replay.run(
            folder.resolve("advertisers.csv"),
            recording,
            Ran.flatten(BOOK, WAITING, "--seed=1").toArray(String[]::new));

    assertThat(deployment.decisions().stream().collect(groupingBy(Decision::getPeriodStart)))
        .isEqualTo(replay.decisions().stream().collect(groupingBy(Decision::getPeriodStart)));
    assertThat(folder.resolve("live/invoice.csv"))
        .hasSameTextualContentAs(folder.resolve("out/invoice.csv"));
  }

  private static void feed(Deployment deployment, List<Input.Traffic> traffic) {
    try (Feeder feeder = new Feeder(deployment.kafka)) {
      traffic.forEach(
          feeder.publisher(
              deployment.topics.impressions(), TopicFormat.AVRO, Double.POSITIVE_INFINITY));
      feeder.flush();
    }
  }
}
