package io.admatch.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Policy;
import io.admatch.replay.Replay;
import io.admatch.rig.Build;
import io.admatch.rig.Ran;
import io.admatch.schema.Decision;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Terms that could be dropped or misread. Each is either billed rightly or named to the user. */
@Tag("extended")
class OrderTermsIT {
  private static final String FILES = "src/test/resources/terms/";

  @TempDir Path folder;

  /** Runs a command whose options name files with an @, and have no spaces. */
  private Ran run(String command, String options) {
    List<String> words = List.of(options.replace("@", FILES).split(" ", -1));
    return Ran.admatch(
        command,
        words,
        "--segment=site",
        "--policy=planned",
        "--strict",
        options.contains("--impressions=")
            ? List.of()
            : List.of("--impressions=" + FILES + "traffic.csv"),
        command.equals("replay") ? List.of("--out=" + folder, "--overwrite") : List.of());
  }

  private List<String> amounts() throws IOException {
    return Files.readAllLines(folder.resolve("invoice.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1)[4])
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      --advertisers=@micros-rate.csv         | 1 | millionths
      --advertisers=@expire-time.csv         | 1 | 'activate_time', 'expire_time'
      --advertisers=@daily-quantity.csv      | 1 | --ignore-column 'DailyQuantity'
      --advertisers=@hour-of-day.csv         | 1 | 'Hour of day', 'Day of week'
      --advertisers=@zone-column.csv         | 1 | --field 'FIELD=Time zone'
      --advertisers=@wrapped-list.json       | 2 | unwrap
      --advertisers=@nested-date.json --field=advertiser=name --field=rate=costPerUnit.microAmount --field=goal=primaryGoal.units | 2 | object
      --advertisers=@takeovers.csv --impressions=@event-log.tsv --weight=0.001 --field=id=auction_id_64 --field=timestamp=date_time --field=exchange_cpm=media_cost_cpm | 1 | at least 10 of them
      """)
  void checkNamesWhatItCannotBill(String options, int status, String named) {
    Ran ran = run("check", options);

    assertThat(ran.status()).isEqualTo(status);
    assertThat(ran.out() + ran.err()).contains(named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --advertisers=@micros-microamount.csv --field=advertiser=Name --field=rate=MicroAmount | 0.48
      --advertisers=@expire-time.csv --field=start=activate_time --field=end=expire_time | 0.20
      --advertisers=@takeovers.csv --impressions=@utc-log.csv --zone=America/New_York --field=timestamp=timestamp_utc | 0.04 0.16
      --advertisers=@takeovers.csv --impressions=@event-log.tsv --weight=0.001 --field=id=auction_id_64 --field=timestamp=date_time --deduplicate=1h | 0.12
      """)
  void theInvoiceIsRight(String options, String amounts) throws IOException {
    run("replay", options);

    assertThat(String.join(" ", amounts())).isEqualTo(amounts);
  }

  @Test
  void aLogHasAZoneOfItsOwn() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            Files.readString(Path.of(FILES, "utc-log.csv")).replace("timestamp_utc", "timestamp"));
    run(
            "replay",
            "--advertisers=@takeovers.csv --zone=America/New_York --impressions-zone=UTC --impressions="
                + log)
        .succeeded();

    assertThat(amounts()).containsExactly("0.04", "0.16");
  }

  @Test
  void aZonesAbbreviationIsRead() {
    assertThat(
            run("check", "--advertisers=@zone-abbreviation.csv --zone=Europe/London --json").out())
        .contains("2026-03-16 04:00", "2026-03-19 03:59");
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void theHouseAdOfTheDocsGetsOnlyWhatNobodyPaysFor(Policy policy) throws IOException {
    String recipe =
        Files.readString(Build.ROOT.resolve("docs/reservations.md"))
            .replaceAll("(?s).*\\*\\*A house ad.*?```csv\n(.*?)```.*", "$1");
    Path orders = Files.writeString(folder.resolve("a.csv"), recipe + "site,paying,4,2\n");
    Path traffic =
        Files.writeString(
            folder.resolve("i.csv"),
            "segment,weight,exchange_cpm\n" + "site,0.01,0\n".repeat(4) + "site,0.01,0.5\n");

    assertThat(Replay.run(orders, traffic, "--policy=" + policy).decisions())
        .map(Decision::getAdvertiser)
        .containsExactly("paying", "paying", "house", "house", null);
  }

  @Test
  void manyShortWindowsGetAdvice() throws IOException {
    Path orders =
        Files.writeString(
            folder.resolve("a.csv"),
            IntStream.range(0, 150)
                .mapToObj(n -> "o" + n + ",1,5\n")
                .collect(joining("", "advertiser,value_per_click,capacity\n", "")));
    Path traffic =
        Files.writeString(
            folder.resolve("i.csv"),
            IntStream.range(0, 700)
                .mapToObj(n -> (GeneratedTraffic.START + n * 60_000L) + ",0.01\n")
                .collect(joining("", "timestamp,weight\n", "")));
    String options = "--advertisers=" + orders + " --impressions=" + traffic;

    assertThat(run("replay", options).out()).contains("105,000 rows", "--window 1h");
    assertThat(run("replay", options + " --window=1h").out()).doesNotContain("--window");
  }

  /** Each order has a tag of its own, and half of the amounts end in half a cent. */
  @Test
  void everyCpmLineIsExactFromReplayAndFromReport() throws IOException {
    Random random = new Random(1);
    StringBuilder orders =
        new StringBuilder("segment,advertiser,CPM (EUR),capacity,required_tags\n");
    StringBuilder traffic = new StringBuilder("segment,timestamp,weight,tags\n");
    List<String> lines = new ArrayList<>();
    for (int order = 100; order < 160; order++) {
      BigDecimal cpm = BigDecimal.valueOf(10L * (1 + random.nextInt(200)), 2);
      int count = 50 * (1 + 2 * random.nextInt(5));
      orders.append("site,o%d,%s,unlimited,for=%1$d\n".formatted(order, cpm));
      for (int n = 0; n < count; n++) {
        traffic.append(
            "site,2026-03-0%d 10:00,0.01,for=%d\n".formatted(2 + random.nextInt(3), order));
      }
      BigDecimal amount =
          cpm.multiply(BigDecimal.valueOf(count, 3)).setScale(2, RoundingMode.HALF_UP);
      lines.add("site,o%d,2026-03,%d,%s,,%s CPM,EUR".formatted(order, count, amount, cpm));
    }
    Path roster = Files.writeString(folder.resolve("a.csv"), orders);
    run(
            "replay",
            "--advertisers="
                + roster
                + " --impressions="
                + Files.writeString(folder.resolve("i.csv"), traffic))
        .succeeded();
    Ran.admatch(
            "report",
            "--advertisers",
            roster,
            "--metrics",
            folder.resolve("metrics.jsonl"),
            "--out",
            folder.resolve("live"))
        .succeeded();

    assertThat(Files.readAllLines(folder.resolve("invoice.csv")).stream().skip(1)).isEqualTo(lines);
    assertThat(folder.resolve("live/invoice.csv"))
        .hasSameTextualContentAs(folder.resolve("invoice.csv"));
    assertThat(folder.resolve("bill.csv")).content().doesNotContain("99999", "000001");
  }
}
