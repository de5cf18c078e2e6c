package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example of docs/orders.md, as real tools and people save its two files. */
@Tag("extended")
class OrderSheetsIT {
  private static final Path SHEETS = Path.of("src/test/resources/sheets");
  private static final Map<String, Double> RIGHT =
      Map.of("skyline", 0.024, "harbor", 0.005, "finch", 0.025);

  @TempDir Path folder;

  private static List<Object> inputs(String name, String options) {
    boolean isRoster = name.startsWith("roster");
    String roster =
        isRoster
            ? name
            : name.contains("float-codes") ? "orders-for-float-codes.csv" : "orders.csv";
    return List.of(
        "--advertisers",
        SHEETS.resolve(roster),
        "--impressions",
        SHEETS.resolve(isRoster ? "traffic.csv" : name),
        options == null ? "--zone=UTC" : List.of(options.split(" (?=--)", -1)));
  }

  private Ran replay(String name, String options) {
    return Ran.admatch(
        Stream.concat(
                Stream.of("replay", "--policy=greedy", "--out", folder),
                inputs(name, options).stream())
            .toArray());
  }

  private static Ran check(String name, String options) {
    return Ran.admatch(
        Stream.concat(Stream.of("check", "--strict"), inputs(name, options).stream()).toArray());
  }

  private Map<String, Double> bills() throws IOException {
    Map<String, Double> bills = new HashMap<>();
    Files.readAllLines(folder.resolve("bill.csv")).stream()
        .skip(1)
        .map(row -> row.split(",", -1))
        .forEach(row -> bills.merge(row[2], Double.parseDouble(row[6]), Double::sum));
    bills.replaceAll((advertiser, value) -> Math.round(value * 1e9) / 1e9);
    bills.values().removeIf(value -> value == 0);
    return bills;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      roster-exclusion-nbsp.csv           |
      roster-targeting-column.csv         |
      roster-status-column.csv            |
      roster-rate-and-rate-type.csv       |
      roster-rate-and-rate-type.csv       | --field=value_per_click=Rate
      roster-goal-type-daily.csv          |
      roster-line-item-headers.csv        |
      roster-field-end-date.csv           | --field=end=End date
      roster-cent-sign.csv                |
      roster-merged-targeting.xlsx        |
      roster-merged-segment.xlsx          |
      roster-formula-empty-tags.xlsx      |
      roster-formula-empty-rate.xlsx      |
      roster-on-two-sheets.xlsx           | --advertisers-sheet=CPM --advertisers-sheet=CPC
      roster-footnote.xlsx                |
      roster-end-unlimited.csv            |
      roster-dash-for-blank.csv           |
      roster-currency-code.csv            |
      roster-month-name.csv               |
      roster-us-dates-settled.csv         |
      roster-no-styles-part.xlsx          |
      traffic-weight-percent-header.csv   |
      traffic-price-as-ecpm.csv           | --field=exchange_cpm=eCPM
      traffic-sheet-per-day.xlsx          | --sheet=2 March --sheet=3 March
      traffic-tags-json-in-cell.csv       |
      traffic-tags-key-value-list.parquet |
      traffic-float-codes.parquet         | --field=tags=slot+region
      """)
  void isBilledRightly(String name, String options) throws IOException {
    assertThat(replay(name, options).succeeded().out())
        .containsPattern("total .* 0.0640000 ")
        .doesNotContain("Warning", "rejected");
    assertThat(bills()).isEqualTo(RIGHT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      roster-tags-in-list.csv         | line 2, column 5: .*key=a
      roster-goal-percent.csv         | line 2, column 5: .*'100%'
      roster-day-numbers.csv          | line 2, column 7: .*2026-03-02
      roster-mixed-currencies.csv     | line 3, column 4: .*currenc
      roster-subtotal-row.csv         | line 4, column 2: .*'Subtotal'
      roster-error-as-advertiser.xlsx | line 4, column 2: .*'#REF!'
      roster-on-two-sheets.xlsx       | 'CPM', 'CPC' .* --advertisers-sheet
      roster-two-line-items.csv       | line 3, column 2: duplicate .* --field 'advertiser=Line item'
      roster-two-header-rows.csv      | line 2: .*headings
      roster-strict-open-xml.xlsx     | Strict Open XML
      roster-iso-date-cells.xlsx      | ISO text
      traffic-sheet-per-day.xlsx      | '2 March', '3 March' .* --sheet
      """)
  void isRefusedWithItsCause(String name, String message) {
    Ran ran = replay(name, null);

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(name).containsPattern(message).doesNotContain("damaged");
    assertThat(check(name, null).status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      roster-exclusion-value-case.csv  | 'West'.*excluded.*'skyline'.*'west'              |
      roster-exclusion-comma-list.csv  | 'west, south-west'.*excluded.*'skyline'.*several |
      roster-one-value-case.csv        | 'Side'.*wanted.*'skyline'.*'side'                |
      roster-cpm-with-reported-cpc.csv | two rates                                        |
      roster-hidden-row.xlsx           | hidden                                           |
      traffic-price-as-ecpm.csv        | --field 'exchange_cpm=eCPM'                      |
      requests-floor-currencies.jsonl  | 'JPY' | --field=exchange_cpm=bidfloor --field=timestamp=request.ext.time --field=tags=request.ext.tags
      """)
  void givesTheSameWarningInReplayAndCheck(String name, String pattern, String options) {
    String replayed = replay(name, options).succeeded().out();
    Ran checked = check(name, options);

    assertThat(replayed.lines().filter(line -> line.startsWith("Warning")))
        .anyMatch(line -> line.matches(".*" + pattern + ".*"))
        .containsExactlyElementsOf(
            checked.out().lines().filter(line -> line.startsWith("Warning")).toList());
    assertThat(replayed.contains("admatch check")).isEqualTo(name.startsWith("roster"));
    assertThat(checked.status()).isOne();
  }

  @Test
  void aCostTypeIsNotTakenForAHeading() throws IOException {
    replay(
            "roster-cost-type-taken-for-header.csv",
            "--segment=site --field=advertiser=1 --field=contract_cpm=3 --field=capacity=4 --field=required_tags=5")
        .succeeded();

    assertThat(bills()).isEqualTo(Map.of("skyline", 0.024, "harbor", 0.005));
  }

  @Test
  void oneGoalSettlesTheThousandsOfAnother() {
    assertThat(check("roster-goal-thousands.csv", null).succeeded().out())
        .contains(" 400,000 in all", " 1,200,000 in all");
  }

  @Test
  void aPriceThatSpellsNothingIsBlank() {
    assertThat(replay("traffic-null-price.csv", "--strict").succeeded().out())
        .containsPattern("total +[\\d.]+ +8 .* 0.0190000 ");
  }
}
