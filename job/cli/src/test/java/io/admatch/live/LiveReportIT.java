package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A live job's report, from 28 March to 2 April in Berlin, where the clocks go forward on the 29th.
 */
@Tag("extended")
class LiveReportIT {
  private static final String ZONE = "--zone=Europe/Berlin";
  private static final Instant START = Instant.parse("2026-03-27T23:00:00Z");

  @TempDir static Path inputs;
  @TempDir Path folder;

  private static Path orders() {
    return inputs.resolve("orders.csv");
  }

  private static Path traffic() {
    return inputs.resolve("traffic.csv");
  }

  @BeforeAll
  static void replay() throws IOException {
    Files.write(
        orders(),
        Stream.concat(
                Stream.of(
                    "segment,advertiser,value_per_click,contract_cpm,capacity,flight_capacity,start,end,reservation"),
                IntStream.range(0, 200)
                    .mapToObj(
                        n ->
                            (n < 190 ? "site" : "app" + n % 3)
                                + ",o"
                                + n
                                + (n % 2 == 0
                                    ? ",1.37,,2,,,,"
                                    : ",,963,,7,2026-03-28,2026-04-03,"
                                        + (n % 4 == 1 ? "even" : ""))))
            .toList());
    Random random = new Random(1);
    Files.write(
        traffic(),
        Stream.concat(
                Stream.of("id,segment,timestamp,weight,exchange_cpm"),
                IntStream.range(0, 2800)
                    .mapToObj(
                        n ->
                            "i%d,%s,%s,%s,%s"
                                .formatted(
                                    n,
                                    n % 5 > 0 ? "site" : "app" + n % 3,
                                    START.plusSeconds(180L * n),
                                    random.nextDouble(),
                                    300 * random.nextDouble())))
            .toList());
    Ran.admatch(
            "replay",
            "--advertisers",
            orders(),
            "--impressions",
            traffic(),
            ZONE,
            "--seed=1",
            "--window=1h",
            "--policy=greedy",
            "--out",
            inputs)
        .succeeded();
  }

  private Deployment run(String format) throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Ran.admatch(
            "feed",
            deployment.topicFlags(),
            ZONE,
            "--advertisers",
            orders(),
            "--impressions",
            traffic())
        .succeeded();
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            ZONE,
            format,
            "--policy=greedy",
            "--window=12h",
            "--parallelism=2",
            "--until-end",
            "--kafka-properties",
            Files.writeString(folder.resolve("small.properties"), "max.request.size=3000"))
        .succeeded();
    return deployment;
  }

  private static List<ConsumerRecord<byte[], byte[]>> records(Deployment deployment) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(deployment.kafka, deployment.topics.metrics())) {
      reader.readToEnd(records::add);
    }
    return records;
  }

  private Ran report(Object... options) {
    return Ran.admatch("report", ZONE, "--out", folder, "--overwrite", Ran.flatten(options));
  }

  private void assertBillsAsReplay() {
    for (String name : List.of("bill.csv", "invoice.csv")) {
      assertThat(folder.resolve(name)).hasSameTextualContentAs(inputs.resolve(name));
    }
  }

  /** RegistryIT has the same for confluent. */
  @ParameterizedTest
  @ValueSource(strings = {"avro", "avro2", "json"})
  void splitAndRepeatedRecordsBillAsReplayDoesFromTheTopicAndFromARecording(String name)
      throws Exception {
    String format = "--output-format=" + name;
    Deployment deployment = run(format);
    List<ConsumerRecord<byte[], byte[]>> written = records(deployment);
    assertThat(written)
        .as("four segments, six days, three records a day")
        .hasSizeGreaterThan(4 * 6 * 3);
    deployment.send(
        written.stream()
            .map(
                each ->
                    new ProducerRecord<>(each.topic(), each.partition(), each.key(), each.value()))
            .toList());

    String said = report(deployment.topicFlags(), format, "--strict").succeeded().out();
    assertBillsAsReplay();
    assertThat(said.contains("plain avro")).isEqualTo(name.equals("avro"));

    Path recording = folder.resolve("metrics.jsonl");
    Ran.admatch(
            "record",
            deployment.topicFlags(),
            format,
            "--topic",
            deployment.topics.metrics(),
            "--out",
            recording)
        .succeeded();
    assertThat(report("--metrics", recording, "--advertisers", orders()).succeeded().out())
        .isEqualTo(said);
    assertBillsAsReplay();
    assertThat(Files.readString(folder.resolve("invoice.csv"))).contains(",2026-03,", ",2026-04,");

    if (name.equals("json")) {
      saysWhatRetentionTook(deployment, format, written, recording);
    }
  }

  private void saysWhatRetentionTook(
      Deployment deployment,
      String format,
      List<ConsumerRecord<byte[], byte[]>> written,
      Path recording)
      throws Exception {
    ConsumerRecord<byte[], byte[]> kept =
        written.stream()
            .filter(
                each ->
                    new String(each.value(), UTF_8)
                        .contains("\"segment\":\"site\",\"periodStart\":\"2026-03-30T22"))
            .findFirst()
            .orElseThrow();
    try (Admin admin = deployment.kafka.admin()) {
      admin
          .deleteRecords(
              Map.of(
                  new TopicPartition(kept.topic(), kept.partition()),
                  RecordsToDelete.beforeOffset(kept.offset())))
          .all()
          .get();
    }
    Ran march = report(deployment.topicFlags(), format, "--from=2026-03-28", "--strict");
    assertThat(march.status()).isOne();
    assertThat(march.out())
        .contains("The topic no longer holds all records from before 2026-03-31");
    report(deployment.topicFlags(), format, "--from=2026-04-01", "--strict").succeeded();

    List<String> lines = new ArrayList<>(Files.readAllLines(recording));
    lines.removeIf(
        line ->
            line.contains("\"PERIOD\",\"segment\":\"site\",\"periodStart\":\"2026-03-30T22")
                && line.contains("\"impressions\":0"));
    assertThat(
            report("--advertisers", orders(), "--metrics", Files.write(recording, lines))
                .succeeded()
                .out())
        .contains("nothing is billed for 'site' on 2026-03-31");
  }

  private Ran reportOf(List<String> lines, String... options) throws IOException {
    return report(
        "--advertisers",
        orders(),
        "--metrics",
        Files.write(folder.resolve("metrics.jsonl"), lines),
        List.of(options));
  }

  private static List<String> replayed() throws IOException {
    return Files.readAllLines(inputs.resolve("metrics.jsonl"));
  }

  @Test
  void aMonthIsBilledAloneAndItsFlightsCountWhatCameBefore() throws IOException {
    String all = reportOf(replayed()).succeeded().out();
    String april = reportOf(replayed(), "--from=2026-04-01", "--to=2026-04-30").succeeded().out();

    assertThat(Files.readAllLines(folder.resolve("invoice.csv")))
        .isEqualTo(
            Files.readAllLines(inputs.resolve("invoice.csv")).stream()
                .filter(row -> !row.contains(",2026-03,"))
                .toList());
    assertThat(april)
        .contains(
            all.lines().filter(line -> line.contains("with a goal")).findFirst().orElseThrow(),
            "no records of 2026-04-03 to 2026-04-30");
  }

  @Test
  void anOpenPeriodIsProvisionalAndNotBilled() throws IOException {
    List<String> lines =
        replayed().stream()
            .filter(line -> !line.matches(".*PERIOD.*\"periodStart\":\"2026-04-01T22.*"))
            .toList();

    assertThat(reportOf(lines).succeeded().out()).contains("A period of 2026-04-02 is still open");
    assertThat(Files.readAllLines(folder.resolve("bill.csv")))
        .isEqualTo(
            Files.readAllLines(inputs.resolve("bill.csv")).stream()
                .filter(row -> !row.contains(",2026-04-02,"))
                .toList());
    assertThat(Files.readString(folder.resolve("report.html")))
        .containsPattern("id=\"provisional\">[1-9]");
  }

  @Test
  void aLostRecordAndARepeatThatDiffersAreWarnedOf() throws IOException {
    List<String> lines = new ArrayList<>(replayed());
    List<String> bills =
        lines.stream().filter(line -> line.contains("\"PERIOD\",\"segment\":\"site\"")).toList();
    lines.remove(bills.get(2));
    lines.add(bills.get(3).replaceFirst("\"impressions\":", "\"impressions\":1"));

    Ran ran = reportOf(lines, "--strict");

    assertThat(ran.status()).isOne();
    assertThat(ran.out())
        .contains(
            "nothing is billed for 'site' on 2026-03-30.",
            "only the first is billed: 'site' on 2026-03-31.");
  }

  @Test
  void aFlightWhoseFirstDaysAreGoneIsNotCalledShort() throws IOException {
    List<String> tail =
        replayed().stream().filter(line -> !line.contains("\"periodStart\":\"2026-03-2")).toList();

    assertThat(reportOf(tail).succeeded().out()).contains("50 not known");
  }

  @Test
  void aFlightThatWasCutShortIsNotSaidToHaveALaterOne() throws IOException {
    Path cut =
        Files.writeString(
            folder.resolve("cut.csv"),
            Files.readString(orders()).replace("2026-04-03", "2026-03-30"));

    Ran.admatch(
            "report",
            "--advertisers",
            cut,
            "--metrics",
            inputs.resolve("metrics.jsonl"),
            ZONE,
            "--out",
            folder)
        .succeeded();

    assertThat(folder.resolve("report.html"))
        .content()
        .doesNotContain("the roster has a later one");
  }

  @Test
  void anotherZoneThanTheJobsIsWarnedOf() {
    assertThat(
            Ran.admatch(
                    "report",
                    "--advertisers",
                    orders(),
                    "--metrics",
                    inputs.resolve("metrics.jsonl"),
                    "--out",
                    folder)
                .succeeded()
                .out())
        .contains("not midnight in --zone");
  }

  @Test
  void whatIsNoMetricsIsRefusedAndLeavesNoBill() throws IOException {
    List<String> lines = replayed();

    assertThat(
            reportOf(
                    List.of(
                        lines.get(0), Files.readAllLines(inputs.resolve("decisions.jsonl")).get(0)))
                .err())
        .contains("line 2: not a metrics record: it has no scope");
    assertThat(reportOf(List.of(lines.get(0), lines.get(1).substring(0, 90))).err())
        .contains("cut short");
    assertThat(reportOf(List.of("segment,advertiser")).err()).contains("not JSON Lines");
    assertThat(reportOf(lines, "--from=2026-05-01").status()).isEqualTo(2);
    assertThat(folder.resolve("bill.csv")).doesNotExist();
  }

  @Test
  @Tag("slow")
  void twoMillionRowsOfBillsFitInASmallHeap() throws Exception {
    String period =
        replayed().stream()
            .filter(line -> line.contains("\"PERIOD\",\"segment\":\"site\""))
            .findFirst()
            .orElseThrow();
    Path many = folder.resolve("many.jsonl");
    try (Writer out = Files.newBufferedWriter(many)) {
      for (int hour = 0; hour < 11_000; hour++) {
        out.write(
            period
                    .replace("2026-03-28T23:00:00Z", "END")
                    .replace(START.toString(), START.plusSeconds(3600L * hour).toString())
                    .replace("END", START.plusSeconds(3600L * (hour + 1)).toString())
                + "\n");
      }
    }

    new Child(
            folder,
            Map.of("JAVA_OPTS", "-Xmx48m"),
            Build.DISTRIBUTION.resolve("admatch"),
            "report",
            ZONE,
            "--advertisers",
            orders(),
            "--metrics",
            many,
            "--out",
            folder)
        .finish()
        .succeeded();
    try (Stream<String> rows = Files.lines(folder.resolve("bill.csv"))) {
      assertThat(rows.count()).isEqualTo(1 + 11_000 * 190);
    }
  }
}
