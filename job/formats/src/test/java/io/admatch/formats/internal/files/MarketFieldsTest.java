package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import blue.strategic.parquet.ParquetWriter;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.mapping.ImpressionMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.RosterFindings;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.testing.Example;
import io.admatch.testing.Mutations;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Prices, tags and candidates, and the options that stand in for fields. */
class MarketFieldsTest extends FileTest {
  private static final String HEADER =
      "segment,weight,exchange_cpm,tags,candidate_weights\ns,1,,,\n";

  private Input second(String cells, String... options) throws IOException {
    return read(HEADER + "s," + cells, options).get(1);
  }

  private static Offer offerOf(Input input) {
    return ((Input.Impression) input).offer();
  }

  @Test
  void aTableAndJsonSayTheSame() throws IOException {
    Offer expected =
        new Offer(
            "3",
            0,
            0,
            51.0,
            Map.of("slot", List.of("feed", "top"), "vip", List.of("")),
            Map.of("a:17", 0.02, "b", 0.5));
    assertThat(offerOf(second(",51, slot = feed|vip||slot=top,a:17:0.02|b:50%")))
        .isEqualTo(expected);
    for (String tags :
        List.of(
            "{\"slot\": [\"feed\", \"top\"], \"vip\": \"\", \"no\": {}}",
            "[\"slot=feed\", \"vip\", \"slot=top\", null]")) {
      assertThat(
              offerOf(
                  read("{\"id\": 3, \"segment\": \"s\", \"exchangeCpm\": 51, \"candidateWeights\": {\"a:17\": 0.02, \"b\": 0.5}, \"tags\": "
                          + tags
                          + "}")
                      .get(0)))
          .isEqualTo(expected);
    }
  }

  @Test
  void blankCellsTakeTheirDefaults() throws IOException {
    assertThat(offerOf(second("0.5,,,", "--exchange-cpm=7")))
        .isEqualTo(new Offer("3", 0, 0.5, 7.0, Map.of(), null));
    assertThat(offerOf(second(",0,,", "--exchange-cpm=7")))
        .isEqualTo(new Offer("3", 0, 0, 0.0, Map.of(), Map.of()));
    assertThat(
            offerOf(read("segment,slot,os\ns,top,", "--weight=2", "--field=tags=slot+os").get(0)))
        .isEqualTo(new Offer("2", 0, 2, null, Map.of("slot", List.of("top")), null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1,-1,,; BAD_PRICE",
        "1,free,,; BAD_PRICE",
        "1,NaN,,; BAD_PRICE",
        "1,,,a; BAD_WEIGHT",
        "1,,,a:-1; BAD_WEIGHT",
        "1,,,a:1|a:2; BAD_WEIGHT",
        "1,,,:1; BAD_WEIGHT",
        "x,,,a:1; BAD_WEIGHT"
      })
  void aBadValueIsRejected(String cells, String reason) throws IOException {
    assertThat(((Input.Rejected) second(cells)).rejection().getReason()).isEqualTo(reason);
  }

  @Test
  void tooManyCandidatesAreRejectedButTooManyTagsOnlyRecordTheLocation() throws IOException {
    String many =
        IntStream.rangeClosed(0, Limits.CANDIDATES).mapToObj(i -> i + ":1").collect(joining("|"));
    assertThat(((Input.Rejected) second("1,,," + many)).rejection().getReason())
        .isEqualTo("TOO_LARGE");
    assertThat(((Input.Impression) second("1,," + many + ",")).location().position()).isEqualTo(3);
  }

  @Test
  void damagedTagsAreAcceptedAndOtherDamagedFieldsNeverCrash() throws BadRecordException {
    Random random = new Random(1);
    ImpressionMapper impressions =
        new ImpressionMapper(Mapping.DEFAULT, Mapping.DEFAULT.numbers(), List.of(), currency -> {});
    OrderMapper orders =
        new OrderMapper(
            new RosterColumns(List.of(), Mapping.DEFAULT),
            Mapping.DEFAULT,
            Mapping.DEFAULT.numbers(),
            Numbers.UNSETTLED,
            RosterFindings.ofFile(new Currencies()));
    UnaryOperator<String> damage =
        text -> new String(Mutations.of(text.getBytes(UTF_8), random), UTF_8);
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      assertThat(
              impressions
                  .map(
                      new TreeRow(
                          Map.of(
                              "segment", "s", "weight", 1, "tags", damage.apply("slot=feed|vip"))),
                      "i",
                      Instant.EPOCH,
                      0)
                  .weight())
          .isOne();
      for (Throwable thrown :
          Arrays.asList(
              catchThrowable(
                  () ->
                      impressions.map(
                          new TreeRow(
                              Map.of(
                                  "segment", "s", "candidate_weights", damage.apply("a:0.5|b:2"))),
                          "i",
                          Instant.EPOCH,
                          0)),
              catchThrowable(
                  () ->
                      orders.map(
                          new TreeRow(
                              Map.of(
                                  "segment",
                                  "s",
                                  "advertiser",
                                  "a",
                                  "valuePerClick",
                                  1,
                                  "requiredTags",
                                  damage.apply("a=b|c & d!=e"))))))) {
        if (thrown != null) {
          assertThat(thrown).isInstanceOf(BadRecordException.class);
          refused++;
        }
      }
      assertThat(FolderFields.of("day=1/" + damage.apply("segment=a%2Fb%C3%A9") + "/part"))
          .isNotEmpty();
    }
    assertThat(refused).isBetween(1000, 9000);
  }

  @Test
  void aRecordingReplaysWithTheSettingsThatRecordedIt() throws IOException {
    String recorded =
        Example.impressions().stream()
            .map(a -> new String(new JsonEvents().encode(a.toAvro()), UTF_8))
            .collect(joining("\n"));
    assertThat(
            read(
                recorded,
                "--field=weight=pctr",
                "--field=segment=segment+slot",
                "--field=id=@record",
                "--time-format=d/M/yyyy"))
        .isEqualTo(Example.impressions());
    assertThat(notes).hasSize(2);
  }

  @Test
  void aLastRowThatSumsUpIsSkipped() throws IOException {
    assertThat(read("segment,weight\ns,1\nTotal,1\ns,2\nGrand total,4"))
        .map(Input::segment)
        .containsExactly("s", "Total", "s");
    assertThat(notes).anyMatch(note -> note.contains("Line 5") && note.contains("sum"));
  }

  @Test
  void anUnknownOptionIsNotReportedAsAMissingFile() {
    Flags flags = new Flags();
    new CommandLine(flags).parseArgs("--impressions", "day.csv", "--polcy=greedy");
    assertThatThrownBy(() -> flags.recording.open(flags.input))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("option", "'--polcy'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"99/99/9999", "45/03/2026"})
  void anImpossibleDateSettlesNoOrderOfDayAndMonth(String placeholder) throws IOException {
    List<Input> rows =
        read(
            "id,segment,timestamp,weight\n1,s,%s,1\n2,s,03/02/2026,1\n3,s,03/13/2026,1"
                .formatted(placeholder));

    assertThat(rows.get(0)).isInstanceOf(Input.Rejected.class);
    assertThat(rows.subList(1, 3))
        .map(row -> Instant.ofEpochMilli(((Input.Impression) row).timestamp()).toString())
        .containsExactly("2026-03-02T00:00:00Z", "2026-03-13T00:00:00Z");
  }

  @Test
  void mixedCurrenciesInParquetAreWarnedOfUnderAnyNameOfTheColumn() throws IOException {
    List<String> columns =
        List.of("id", "segment", "timestamp", "weight", "exchange_cpm", "currency_code");
    var schema = Types.buildMessage();
    columns.forEach(
        name ->
            schema
                .required(PrimitiveType.PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(name));
    Path file = folder.resolve("traffic.parquet");
    try (ParquetWriter<List<String>> writer =
        ParquetWriter.writeFile(
            schema.named("traffic"),
            file.toFile(),
            (row, cells) ->
                columns.forEach(name -> cells.write(name, row.get(columns.indexOf(name)))))) {
      writer.write(List.of("1", "s", "2026-03-02", "0.1", "2", "USD"));
      writer.write(List.of("2", "s", "2026-03-02", "0.1", "2", "EUR"));
    }

    assertThat(read(file)).hasSize(2);
    assertThat(notes).anyMatch(note -> note.contains("USD") && note.contains("EUR"));
  }
}
