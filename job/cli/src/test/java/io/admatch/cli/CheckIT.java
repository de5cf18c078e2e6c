package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What check shows of a roster. */
class CheckIT {
  private static final Path SHEETS = Path.of("src/test/resources/sheets");

  @TempDir Path folder;

  @Test
  void withoutTrafficItShowsDaysInTheZone() throws IOException {
    Path roster =
        Files.writeString(
            folder.resolve("ads.csv"),
            "segment,advertiser,CPM,Goal,Start date,End date,Status,reservation\ns,a,8.125,5000,2026-03-31T22:00Z,2026-04-03 18:30,Paused,even");

    assertThat(
            Ran.admatch("check", "--zone=Europe/Berlin", "--advertisers", roster).succeeded().out())
        .containsPattern(
            "s +a +8.125 CPM +5,000 in all +2026-04-01 +2026-04-03 18:30 +- +paused, reserved even\n")
        .doesNotContain("needs");
  }

  @Test
  void trafficOfOtherSegmentsIsNotSaidToBeShort() throws IOException {
    Path roster =
        Files.writeString(folder.resolve("ads.csv"), "segment,advertiser,CPM\nelsewhere,a,8");

    assertThat(
            Ran.admatch(
                    "check",
                    "--advertisers",
                    roster,
                    "--impressions",
                    SHEETS.resolve("traffic.csv"))
                .succeeded()
                .out())
        .doesNotContain("less than a day");
  }

  @Test
  void aStrayTimestampIsAWarningOnlyUnderAPolicyThatItMisleads() throws IOException {
    Path roster = Files.writeString(folder.resolve("ads.csv"), "segment,advertiser,CPM\ns,a,8");
    List<String> rows = new ArrayList<>(List.of("id,segment,timestamp,weight"));
    for (int second = 10; second < 60; second++) {
      rows.add("%d,s,2026-03-02T%s:00:%dZ,1".formatted(second, second == 20 ? "23" : "09", second));
    }
    List<Object> check =
        List.of(
            "check",
            "--advertisers",
            roster,
            "--impressions",
            Files.write(folder.resolve("day.csv"), rows));

    assertThat(Ran.admatch(check, "--policy=planned").out()).contains("2026-03-02T23:00:20Z");
    assertThat(Ran.admatch(check, "--policy=doubling").succeeded().out()).doesNotContain("T23:00");
  }

  @Test
  void aCapThatKeepsAFlightFromItsGoalIsAWarning() throws IOException {
    Path roster =
        Files.writeString(
            folder.resolve("ads.csv"),
            "segment,advertiser,CPM,capacity,flight_capacity,start,end\ns,a,8,3,6,2026-03-02,2026-03-04\ns,b,8,3,7,2026-03-02,2026-03-04");

    assertThat(Ran.admatch("check", "--advertisers", roster).succeeded().out())
        .containsPattern("Warning.*capacity.*'b'")
        .doesNotContain("'a'");
  }

  @Test
  void aBookOfThousandsGetsAFewLinesWithTheTypoFirstAndAllOfItInJson() throws IOException {
    Path roster =
        Files.write(
            folder.resolve("ads.csv"),
            Stream.concat(
                    Stream.of("segment,advertiser,contract_cpm,capacity,required_tags"),
                    IntStream.range(0, 3000)
                        .mapToObj(
                            n ->
                                "site,o%d,5,8,slot=top & region!=%s"
                                    .formatted(n, n == 2900 ? "westt" : "zip" + n)))
                .toList());
    List<Object> files =
        List.of(
            "--advertisers", roster, "--impressions", SHEETS.resolve("traffic.csv"), "--window=1h");

    assertThat(
            Ran.admatch("check", files)
                .succeeded()
                .out()
                .lines()
                .filter(line -> line.startsWith("Warning")))
        .singleElement()
        .asString()
        .containsPattern("^[^']*'site'[^']*region[^']*'westt'[^']*excluded[^']*'o2900'[^']*'west'")
        .contains("2,996");
    JsonNode json =
        new ObjectMapper().readTree(Ran.admatch("check", "--json", files).succeeded().out());
    assertThat(json.get("unseenTags")).hasSize(3000);
    assertThat(json.at("/orders/0/matchesPerDay").asDouble()).isEqualTo(1.5);
    assertThat(json.at("/orders/0/shareNeeded").asDouble()).isEqualTo(8 / 1.5);
  }

  @Test
  void ratesAndPricesInDifferentCurrenciesAreWarnedOf() throws IOException {
    Path traffic =
        Files.writeString(
            folder.resolve("traffic.csv"),
            "id,segment,timestamp,weight,exchange_cpm,currency\n1,site,2026-03-02,0.1,2,EUR\n2,site,2026-03-02,x,2,EUR");
    Ran ran =
        Ran.admatch(
            "check",
            "--strict",
            "--advertisers",
            SHEETS.resolve("roster-currency-code.csv"),
            "--impressions",
            traffic);

    assertThat(ran.status()).isOne();
    assertThat(ran.out())
        .containsPattern("Warning.*'USD'.*'EUR'")
        .containsPattern("Warning.*\\b1\\b.*BAD_WEIGHT")
        .containsPattern("Warning.*key.*'region'");
  }
}
