package io.admatch.cli.internal.output;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The report in a real browser, at a phone's width. */
@Tag("extended")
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
    assertThat(browser.findElements(By.cssSelector("img, [src], [href]"))).isEmpty();
    assertThat(browser.findElements(By.tagName("script"))).as("the data and the code").hasSize(2);
    assertThat(browser.manage().logs().get("browser")).isEmpty();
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

    assertThat(Double.parseDouble(texts("#amount").get(0)))
        .as("three amounts, each rounded")
        .isCloseTo(period.get("value").asDouble(), within(0.015));
    assertThat(texts("#optimum, #impressions, #assigned"))
        .containsExactly("12", period.get("assigned").asText(), "0.70");
    assertThat(texts("#segments td")).contains(SCRIPT);
    assertThat(texts(".order button")).containsExactlyInAnyOrder("acme", "bolt", "<img src=x>");
    assertThat(texts("#reasons td:first-child"))
        .hasSize(2)
        .last()
        .asString()
        .contains("BAD_WEIGHT", "'<b>'");
    assertThat(
            browser.findElements(
                By.cssSelector(
                    "#ratio path.line, #ratio path.pace, #orders path.line, #reasons .bar")))
        .hasSize(7)
        .allMatch(plot -> plot.getRect().getWidth() > 30);
    assertFitsAndLoadsNothing();
  }

  @Test
  void comparesTenThousandSegmentsInASmallPage() throws IOException {
    GeneratedTraffic traffic =
        new GeneratedTraffic(
            GeneratedTraffic.numbered(10_000), 2, 3, 100_000, Duration.ofDays(1), 1, 1);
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
  void aMarketOpensWithTheMoneyAndTheFlightsThatFellShort() throws IOException {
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

    assertThat(texts("h1")).singleElement().asString().contains("0.05", "2 orders");
    assertThat(texts("#attention li"))
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .containsSubsequence(
                        "<img src=x>", "fell short", "0", "2", "4", "4", "other orders"),
            line ->
                assertThat(line)
                    .containsSubsequence("narrow", "fell short", "1", "2", "1", "matched"));
    assertThat(texts(".order .state"))
        .containsExactly("fell short", "fell short", "delivered in full");
    assertThat(texts("#ratio h2")).containsExactly("100.0% lift");
    assertThat(texts("#sources td:nth-child(2)")).containsExactly("0.04", "0.00", "0.00");
    assertThat(browser.findElements(By.cssSelector("#slot-prices path.line")))
        .hasSize(3)
        .allMatch(line -> line.getRect().getWidth() > 30);
    assertFitsAndLoadsNothing();
  }

  @Test
  void anOrderThatASponsorshipWillStarveShowsItsPlannedDaysAndItsRival() throws IOException {
    Path advertisers =
        Files.writeString(
            folder.resolve("a.csv"),
            """
            segment,advertiser,start,end,contract_cpm,flight_capacity,reservation,reservation_rank
            s,starved,2026-03-02,2026-03-07,5,4000,even,0
            s,<img src=x>,2026-03-05,2026-03-07,9,,asap,-1
            """);
    Path impressions =
        Files.writeString(
            folder.resolve("i.csv"),
            IntStream.range(0, 2000)
                .mapToObj(n -> "s," + (GeneratedTraffic.START + n * 86_400L) + ",0.01")
                .collect(joining("\n", "segment,timestamp,weight\n", "")));
    String summary =
        Ran.admatch(
                "replay",
                "--advertisers",
                advertisers,
                "--impressions",
                impressions,
                "--window=1h",
                "--out",
                folder)
            .succeeded()
            .out();
    open(folder.resolve(Report.FILE));

    assertThat(summary).containsSubsequence("'starved'", "at risk", "'<img src=x>'");
    assertThat(texts("#attention li"))
        .singleElement()
        .asString()
        .containsSubsequence("starved", "at risk", "<img src=x>");
    assertThat(texts(".plan figcaption")).singleElement().asString().contains("<img src=x>");
    assertThat(texts(".plan dt")).containsExactly("4 Mar", "5 Mar", "6 Mar");
    assertThat(texts(".plan dd"))
        .map(text -> Integer.valueOf(text.replace(",", "")))
        .satisfiesExactly(
            free -> assertThat(free).isBetween(950, 1050),
            taken -> assertThat(taken).isZero(),
            taken -> assertThat(taken).isZero());
    assertFitsAndLoadsNothing();
  }

  private void click(String selector) {
    browser.findElement(By.cssSelector(selector)).click();
  }

  @Test
  void fiveThousandOrdersAreSearchedSortedAndDrawnInLocalDays() throws IOException {
    Path advertisers =
        Files.write(
            folder.resolve("a.csv"),
            Stream.concat(
                    Stream.of(
                        "segment,advertiser,contract_cpm,required_tags,flight_capacity,start,end"),
                    IntStream.rangeClosed(1, 5000)
                        .mapToObj(
                            n ->
                                "s,o%d,%d,for=%d,%d,2026-04-01,2026-04-03"
                                    .formatted(n, 1000 * n, n, n == 77 ? 900 : 1)))
                .toList());
    Path impressions =
        Files.write(
            folder.resolve("i.csv"),
            Stream.concat(
                    Stream.of("segment,timestamp,weight,tags"),
                    IntStream.rangeClosed(1, 5001)
                        .mapToObj(
                            n ->
                                n > 5000
                                    ? "s,2026-04-02 09:30,1,for=77"
                                    : "s,2026-04-01 00:30,1,for=" + n))
                .toList());
    Ran.admatch(
            "replay",
            "--advertisers",
            advertisers,
            "--impressions",
            impressions,
            "--zone=Europe/Berlin",
            "--policy=greedy",
            "--window=1h",
            "--out",
            folder)
        .succeeded();

    open(folder.resolve(Report.FILE));

    assertThat(texts(".kicker"))
        .containsExactly("admatch · 1 April 2026 to 2 April 2026 · Europe/Berlin");
    assertThat(texts("#shown")).containsExactly("100 of 5,000 shown.");
    assertThat(texts(".order:first-child td"))
        .hasSize(8)
        .startsWith(
            "o77s\n1 Apr 2026 to 2 Apr 2026", "fell short", "900", "2", "900", "2", "154.00")
        .last()
        .asString()
        .containsSubsequence("2", "matched");
    assertThat(texts(".detail figure:first-child .tick")).containsExactly("1 Apr", "2 Apr");
    assertThat(texts(".detail figure:nth-child(2) .level"))
        .containsExactly("0", "200", "400", "600", "800", "1K");
    browser.findElement(By.cssSelector(".detail .chart")).sendKeys(Keys.ARROW_LEFT);
    assertThat(texts(".detail figure:first-child .readout"))
        .containsExactly("1 Apr\ndelivered: 1\ndue: 450");

    assertThat(
            browser.executeScript(
                "dispatchEvent(new Event('beforeprint')); const rows = document.querySelectorAll('.order').length; dispatchEvent(new Event('afterprint')); return rows"))
        .isEqualTo(5000L);
    click("#more");
    assertThat(browser.switchTo().activeElement())
        .isEqualTo(browser.findElements(By.cssSelector(".order button")).get(100));
    WebElement search = browser.findElement(By.cssSelector("#orders input"));
    search.sendKeys("o7");
    assertThat(texts(".order:first-child button")).containsExactly("o7");
    browser.get("about:blank");
    browser.navigate().back();
    search = browser.findElement(By.cssSelector("#orders input"));
    assertThat(texts("#shown"))
        .containsExactly(
            search.getDomProperty("value").isEmpty() ? "100 of 5,000 shown." : "100 of 111 shown.");
    search.sendKeys(Keys.BACK_SPACE, Keys.BACK_SPACE);

    click("th[data-key=amount] button");
    assertThat(texts(".order:nth-child(-n+2) .amount")).containsExactly("5,000.00", "4,999.00");
    browser.findElement(By.cssSelector("#orders input")).sendKeys("O432 full");
    assertThat(texts("#shown")).containsExactly("11 of 11 shown.");
    click("th[data-key=amount] button");
    assertThat(texts(".order:nth-child(-n+2) button")).containsExactly("o432", "o4320");
    click(".order button");
    assertThat(texts(".detail strong"))
        .containsExactly("By day", "Running total", "By hour of the day");
    assertFitsAndLoadsNothing();
  }
}
