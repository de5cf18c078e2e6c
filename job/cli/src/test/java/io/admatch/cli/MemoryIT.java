package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands in a heap that is just large enough, or too small. */
@Tag("extended")
class MemoryIT {
  @TempDir Path folder;

  private Path write(String name, String header, Stream<String> rows) throws IOException {
    return Files.write(folder.resolve(name), Stream.concat(Stream.of(header), rows).toList());
  }

  /** Every impression is worth 0.5 to the best advertiser, which has room for all. */
  private List<Object> files(int segments, int advertisers, int impressions) throws IOException {
    return List.of(
        "--advertisers",
        write(
            "ads.csv",
            "segment,advertiser,value_per_click,capacity",
            IntStream.range(0, segments * advertisers)
                .mapToObj(n -> "s" + n / advertisers + ",a" + n % advertisers + ",1,1000000")),
        "--impressions",
        write(
            "day.csv",
            "id,segment,timestamp,weight",
            IntStream.range(0, impressions)
                .mapToObj(
                    n ->
                        "i"
                            + n
                            + ",s"
                            + n % segments
                            + ","
                            + (1772409600000L + 100L * n)
                            + ",0.5")));
  }

  private Ran admatch(String jvmOptions, Object... arguments) throws Exception {
    Path temporary = Files.createDirectories(folder.resolve("tmp"));
    return new Child(
            folder,
            Map.of("JAVA_OPTS", jvmOptions + " -Djava.io.tmpdir=" + temporary),
            Build.DISTRIBUTION.resolve("admatch"),
            Ran.flatten(arguments))
        .finish();
  }

  /** The performance page promises this. */
  @Test
  @Tag("slow")
  void aHundredThousandSegmentsOfTwentyAdvertisersReplayInOneGigabyte() throws Exception {
    admatch("-Xmx1g", "replay", files(100_000, 20, 500_000), "--out=out").succeeded();

    List<String> lines = Files.readAllLines(folder.resolve("out/invoice.csv"));
    assertThat(lines.size()).isEqualTo(1 + 2_000_000);
    assertThat(
            lines.stream()
                .skip(1)
                .map(line -> new BigDecimal(line.split(",", -1)[4]))
                .reduce(BigDecimal.ZERO, BigDecimal::add))
        .isEqualTo("250000.00");
    assertThat(Files.readString(folder.resolve("out/report.html")).contains("1,900,000")).isTrue();
  }

  /** The heap fills in Flink's threads, long after the files have been checked. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"-XX:+UseParallelGC", "-XX:+UseG1GC"})
  void aReplayThatRunsOutOfMemorySaysSoAndEnds(String collector) throws Exception {
    Ran ran =
        admatch(
            "-Xmx128m " + collector,
            "replay",
            files(2000, 100, 800_000),
            "--window=1d",
            "--out=out");

    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.err().lines()).singleElement().asString().contains("out of memory", "JAVA_OPTS");
    assertThat(folder.resolve("out/invoice.csv")).doesNotExist();
  }
}
