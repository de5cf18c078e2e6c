package io.admatch.cli.internal.report;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.folder.OutputFolder;
import io.admatch.cli.internal.folder.TrafficFiles;
import io.admatch.cli.internal.traffic.Traffic;
import io.admatch.rig.Build;
import io.admatch.rig.Ran;
import io.admatch.testing.Example;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The report in a real browser, at a phone's width. */
class ReportIT {
  private static final String SCRIPT = "<script>alert(1)</script>";

  @TempDir Path folder;
  private ChromeDriver browser;

  private void open(Path page) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Build.tool("chromium").toFile())
            .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run")
            .addArguments(
                "--disable-background-networking", "--disable-component-update", "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    File driver = Build.tool("chromedriver").toFile();
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 380, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    browser.get(page.toUri().toString());
  }

  @AfterEach
  void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  private List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  private void assertFitsAndLoadsNothing() {
    assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(380);
    assertThat(browser.findElements(By.cssSelector("script, img, [src], [href]"))).isEmpty();
  }

  @Test
  void showsTheTrueTotalsAndUsersTextAsText() throws IOException {
    Path advertisers =
        Files.writeString(
            folder.resolve("a.csv"),
            Example.text("advertisers.csv")
                .replace("sports", SCRIPT)
                .replace("cora", "<img src=x>"));
    Path impressions =
        Files.writeString(
            folder.resolve("i.csv"),
            Example.text("impressions.csv").replace("sports", SCRIPT).strip() + "\nx,s,0,<b>");
    Ran.admatch(
            "replay",
            "--advertisers",
            advertisers,
            "--impressions",
            impressions,
            "--seed=1",
            "--out",
            folder)
        .succeeded();
    JsonNode period =
        new ObjectMapper().readTree(Files.readAllLines(folder.resolve("metrics.jsonl")).get(4));
    open(folder.resolve(Report.FILE));

    assertThat(Double.parseDouble(texts("#value").get(0)))
        .isCloseTo(period.get("value").asDouble(), within(1e-6));
    assertThat(texts("#optimum, #impressions, #assigned"))
        .containsExactly("0.700000", "12", period.get("assigned").asText());
    assertThat(texts("#segments td")).contains(SCRIPT);
    assertThat(texts("#delivery td:first-child"))
        .containsExactlyInAnyOrder("acme", "bolt", "<img src=x>");
    assertThat(texts("#reasons td:first-child"))
        .hasSize(2)
        .last()
        .asString()
        .contains("BAD_WEIGHT", "'<b>'");
    assertThat(
            browser.findElements(
                By.cssSelector(
                    "#ratio path.line, #ratio path.guarantee, #delivery .bar, #reasons .bar")))
        .hasSize(7)
        .allMatch(plot -> plot.getRect().getWidth() > 30);
    assertFitsAndLoadsNothing();
  }

  @Test
  void comparesTenThousandSegmentsInASmallPage() throws IOException {
    Traffic traffic =
        new Traffic(Traffic.numbered(10_000), 2, 3, 100_000, Duration.ofDays(1), 1, 1);
    try (OutputFolder files = new OutputFolder(folder, List.of(), false)) {
      TrafficFiles.write(files, "", traffic.roster(), traffic.impressions());
      files.commit();
    }
    Ran.admatch(
            "compare",
            "--advertisers",
            folder.resolve("advertisers.csv"),
            "--impressions",
            folder.resolve("impressions.csv"),
            "--seeds=2",
            "--out",
            folder)
        .succeeded();
    assertThat(Files.size(folder.resolve(Report.FILE))).isLessThan(500_000);
    open(folder.resolve(Report.FILE));

    assertThat(texts("#impressions")).containsExactly("100,000");
    assertThat(texts("#policies td:first-child"))
        .containsExactly("doubling", "greedy", "exponential", "adaptive", "planned");
    assertThat(browser.findElements(By.cssSelector("#ratio path.line"))).hasSize(5);
    assertThat(texts("#segments tr:last-child").get(0)).contains("smaller segments");
    assertFitsAndLoadsNothing();
  }

  @Test
  void aMarketLeadsWithLiftAndShowsTheFlightsThatFallShortFirst() throws IOException {
    Path advertisers =
        Files.writeString(
            folder.resolve("a.csv"),
            """
  segment,advertiser,value_per_click,contract_cpm,required_tags,flight_capacity,start,end
  s,rich,0,9,slot=top,4,2026-03-02,2026-03-03
  s,<img src=x>,0,2,slot=top,2,2026-03-02,2026-03-03
  s,narrow,0,5,slot=side,2,2026-03-02,2026-03-03
  """);
    Path impressions =
        Files.writeString(
            folder.resolve("i.csv"),
            IntStream.range(0, 5)
                .mapToObj(
                    hour -> "s,2026-03-02 " + hour + ":00,1,slot=" + (hour < 4 ? "top" : "side"))
                .collect(joining("\n", "segment,timestamp,exchange_cpm,tags\n", "")));
    Ran.admatch(
            "replay",
            "--advertisers",
            advertisers,
            "--impressions",
            impressions,
            "--weight=0",
            "--policy=planned",
            "--out",
            folder)
        .succeeded();
    open(folder.resolve(Report.FILE));

    assertThat(texts("h1").get(0)).startsWith("100.0% lift");
    assertThat(texts("#sources td:nth-child(2)")).containsExactly("0.0410000", "0", "0");
    assertThat(texts("#flights h3"))
        .containsExactly("<img src=x> in s", "narrow in s", "rich in s");
    assertThat(texts("#flights strong"))
        .containsExactly(
            "Short: matching traffic went to better uses.",
            "Short: matching traffic was lacking.",
            "On pace.");
    assertThat(browser.findElements(By.cssSelector("#slot-prices path.line")))
        .hasSize(3)
        .allMatch(line -> line.getRect().getWidth() > 30);
    assertFitsAndLoadsNothing();
  }
}
