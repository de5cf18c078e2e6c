package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.testing.Example;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RosterFileTest extends FileTest {
  private static final String ROSTER = Example.text("advertisers.csv");

  static Stream<Arguments> forms() throws IOException {
    return forms(ROSTER);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everySavedFormGivesTheSameRoster(byte[] file) throws IOException {
    assertThat(roster(file))
        .isEqualTo(
            Map.of(
                "sports",
                List.of(
                    new Advertiser("acme", 2, 1),
                    new Advertiser("bolt", 1, 2),
                    new Advertiser("cora", 1, 1))));
  }

  @Test
  void infiniteDatesFromPostgresMeanNoStartAndNoEnd() throws IOException {
    String header = "segment,advertiser,value_per_click,start,end\n";

    assertThat(roster((header + "s,acme,2,-infinity,infinity").getBytes(UTF_8)))
        .containsEntry("s", List.of(new Advertiser("acme", 2, 1)));
    assertThatThrownBy(() -> roster((header + "s,acme,2,infinity,infinity").getBytes(UTF_8)))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("line 2, column 5", "end", "start");
  }

  @Test
  void flightsPausesAndMappedNames() throws IOException {
    String file = "Name;CPC;Start;End;Paused\nacme;1,50 €;1970-01-02;;YES\nbolt;2;;1970-01-03;";
    assertThat(
            roster(
                file.getBytes("windows-1252"),
                "--segment=s",
                "--field=advertiser=name",
                "--field=value_per_click=cpc",
                "--time-format=seconds"))
        .containsEntry(
            "s",
            List.of(
                new Advertiser("acme", 1.5, 1, 86_400_000, Long.MAX_VALUE, true),
                new Advertiser("bolt", 2, 1, Long.MIN_VALUE, 172_800_000, false)));
    assertThat(notes).hasSize(3).first().asString().contains("ads.csv", "windows-1252");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sports,acme,3,1       | line 5, column 2; line 2; 'acme'
          sports,dino,0,1       | line 5, column 3; valuePerClick; '0'; reservation
          sports,dino,NaN,1     | line 5, column 3; valuePerClick; 'NaN'; 1e100
          sports,dino,"1,234",1 | line 5, column 3; valuePerClick; '1,234'; --decimal
          sports,dino,1,2.5     | line 5, column 4; capacity; '2.5'; 1e9
          sports,dino,1,0       | line 5, column 4; capacity; '0'; 1e9
          sports,dino,1,2e9     | line 5, column 4; capacity; '2e9'; 1e9
          sports,dino,1,2.000   | line 5, column 4; capacity; '2.000'; --decimal
          sports,,1,1           | line 5, column 2; advertiser; blank
          sports,dino,1,5,1     | line 5:; 5 cells; 4
          """)
  void aBadRowStopsTheCommandNamingLineAndColumn(String row, String named) {
    assertThatThrownBy(() -> roster((ROSTER.strip() + "\n" + row).getBytes(UTF_8)))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll(parts("ads.csv, " + named));
  }

  private static long day(int ofMarch) {
    return LocalDate.of(2026, 3, ofMarch).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
  }

  @Test
  void anOrderSystemsColumnNamesAreReadAndNoted() throws IOException {
    String file =
        """
  Segment,Advertiser name,CPC,CPM,Impression goal,Start date,End date,Owner
  s,dated,2,8,300,2026-03-01,2026-03-30,x
  s,timed,,8,300,2026-03-01,2026-03-30 00:00,x
  s,open,2,,30,2026-03-01,,x
  """;
    int unlimited = Advertiser.MAX_CAPACITY;
    assertThat(roster(file.getBytes(UTF_8)).get("s"))
        .containsExactly(
            new Advertiser("dated", 2, unlimited, day(1), day(31), false, "", 0, 300),
            new Advertiser("timed", 0, unlimited, day(1), day(30), false, "", 8, 300),
            new Advertiser("open", 2, 30, day(1), Long.MAX_VALUE, false));
    assertNoteNames("'CPC'", "value_per_click");
    assertNoteNames("'End date'", "included");
    assertNoteNames("'Impression goal'", "flight_capacity", " capacity");
    assertNoteNames("'Owner'");
  }

  @Test
  void theDocumentedNameWinsAndEndStaysExclusive() throws IOException {
    String file =
        "segment,advertiser,CPC,value_per_click,CPM,end,End date\ns,a,9,2,8,2026-03-30,2026-03-02";
    assertThat(roster(file.getBytes(UTF_8)).get("s"))
        .containsExactly(new Advertiser("a", 2, 1, Long.MIN_VALUE, day(30), false));
    assertNoteNames("Warning", "'CPC', 'End date'");
    assertNoteNames("Warning", "'value_per_click'", "'CPM'");
    assertNoteNames("Warning", "Capacity", " 1 ", "'a'");
  }

  @Test
  void theRosterMayHaveATimeFormatOfItsOwn() throws IOException {
    assertThat(
            roster(
                    "segment,advertiser,cpc,start\ns,a,1,3/2/2026".getBytes(UTF_8),
                    "--time-format=d/M/yyyy",
                    "--advertisers-time-format=M/d/yyyy")
                .get("s")
                .get(0)
                .start())
        .isEqualTo(day(2));
  }

  @Test
  void anOrderCalledTotalIsKeptUnlessItIsASum() throws IOException {
    assertThat(roster((ROSTER.strip() + "\nsports,Total,3,4").getBytes(UTF_8)).get("sports"))
        .hasSize(4);
    assertThat(roster((ROSTER.strip() + "\nTotal,,,4").getBytes(UTF_8)).get("sports")).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "required_tags, slot=, requiredTags; 'slot='; condition 1; empty",
    "flight_capacity, 5, flightCapacity; start; end"
  })
  void badTermsNameTheirPlace(String column, String cell, String named) {
    assertThatThrownBy(
            () -> roster(("segment,advertiser,cpc," + column + "\ns,a,1," + cell).getBytes(UTF_8)))
        .hasMessageContaining("line 2, column 4")
        .hasMessageContainingAll(parts(named));
  }

  private void assertNoteNames(String... named) {
    assertThat(notes).anySatisfy(note -> assertThat(note).contains(named));
  }
}
