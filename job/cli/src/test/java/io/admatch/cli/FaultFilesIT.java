package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Ran;
import io.admatch.testing.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example's roster or impressions, as real tools and exports save them. */
@Tag("extended")
class FaultFilesIT {
  private static final Path FAULTS = Path.of("src/test/resources/faults");
  private static final String RIGHT = "sports +12 +0.659000 +0.700000";

  @TempDir Path folder;

  private Ran replay(String name, String options) throws IOException {
    boolean roster = name.startsWith("roster");
    return Ran.admatch(
        "replay",
        "--seed=1",
        "--out",
        folder.resolve("out"),
        options == null ? List.of() : List.of(options.split(" ", -1)),
        "--advertisers",
        roster ? FAULTS.resolve(name) : Example.copy("advertisers.csv", folder),
        "--impressions",
        roster ? Example.copy("impressions.csv", folder) : FAULTS.resolve(name));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
  roster-flight-columns.csv   | | 'End date'.* end.*included
  roster-goal-column.csv      | | 'Impression goal'.* capacity
  roster-total-row.csv        | | (?i)line 5 .*sum
  roster-day-first.csv        | --time-format=d/M/yyyy | shape
  roster.xlsx                 | | was read
  time-exponent.jsonl         | |
  json-padded-segment.jsonl   | |
  json-array.json             | |
  json-indented.json          | |
  json-run-together.json      | |
  json-connect-envelope.jsonl | |
  table-carets.txt            | |
  table-control-a.txt         | |
  table-backslash-quotes.csv  | |
  packed.zip                  | |
  packed.csv.bz2              | |
  packed.csv.zst              | |
  impressions.parquet         | |
  partitioned                 | |
  query-result                | |
  bid-requests.jsonl | --impressions-format=openrtb --field=timestamp=request.ext.time |
  """)
  void givesTheExamplesResult(String name, String options, String note) throws IOException {
    assertThat(replay(name, options).succeeded().out())
        .containsPattern(RIGHT)
        .containsPattern(note == null ? "12 impressions" : note);
    assertThat(Files.readAllLines(folder.resolve("out/bill.csv")).stream().skip(1))
        .hasSize(3)
        .allMatch(row -> row.startsWith("sports,2026-03-02T"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
  roster-segment-case.csv    | 0 | Warning.*'Sports'.*'sports'
  roster-not-in-flight.csv   | 0 | Warning.*flight.*2026-03-02.*2025-03-01.*2025-03-31
  time-two-digit-year.csv    | 0 | 1970-01-01T07:13:50.200Z.*1970.*--time-format
  time-seconds-from-zero.csv | 0 | 1970-01-01T00:00:00Z.*1970.*--time-format
  time-hour-only.csv         | 2 | --time-format yyyyMMddHH
  """)
  void saysWhatIsAmiss(String name, int status, String message) throws IOException {
    Ran ran = replay(name, null);
    assertThat(ran.status()).isEqualTo(status);
    assertThat(ran.out() + ran.err()).containsPattern(message);
  }
}
