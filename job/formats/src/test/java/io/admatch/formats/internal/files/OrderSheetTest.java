package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.formats.internal.values.Vocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways in which an order sheet says its terms. Each case is a header and one order's cells. */
class OrderSheetTest extends FileTest {
  private static final String DATES = "2026-03-02,2026-03-04";

  private Advertiser order(String header, String cells, String... options) throws IOException {
    String text =
        "segment,advertiser,"
            + header
            + "\ns,a,"
            + cells.replace("DATES", DATES).replace("//", "\ns,b,");
    return roster(text.getBytes(UTF_8), options).get("s").get(0);
  }

  private static String[] options(String option) {
    return option == null ? new String[0] : new String[] {option};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Price,Pricing model       | 8,Fixed CPM    | 0    | 8   |
      Rate (CPC)                | 0.5            | 0.5  | 0   |
      Line item rate,Cost type  | US$ 8.00,cpm   | 0    | 8   |
      CPC,CPM,Rate type         | #DIV/0!,8,CPM  | 0    | 8   |
      CPC,contract_cpm          | 2,8            | 2    | 8   |
      CPC,CPM                   | 0,8            | 0    | 8   |
      CPC (average),CPM         | 2,8            | 0    | 8   |
      CPM,Price                 | 8,4000         | 0    | 8   |
      cpm_cents                 | 850            | 0    | 8.5 |
      CPC (p)                   | 50             | 0.5  | 0   |
      costPerUnit.microAmount   | 8000000        | 0    | 8   | --field=contract_cpm=costPerUnit.microAmount
      CPC (¢)                   | 7              | 0.07 | 0   |
      Rate,Rate type,CPC        | 0.5,CPC,0.31   | 0.5  | 0   |
      CPM,Price,Cost type       | 8,4000,CPM     | 0    | 8   |
      cpcMicros                 | 70000          | 0.07 | 0   |
      CPM (USD),Currency        | $8 USD,usd     | 0    | 8   |
      CPC                       | 50 cents       | 0.5  | 0   |
      Preis,Rate type           | 8,CPM          | 0    | 8   | --field=value_per_click=Preis
      Rate                      | 8              | 0    | 8   | --field=contract_cpm=Rate
      net_cents                 | 800            | 0    | 8   | --field=contract_cpm=3
      """)
  void aRateIsReadWithItsTypeAndUnit(
      String header, String cells, double perClick, double cpm, String option) throws IOException {
    assertThat(order(header, cells, options(option)))
        .extracting(Advertiser::valuePerClick, Advertiser::contractCpm)
        .containsExactly(perClick, cpm);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Quantity,start,end                   | 8,40,DATES                      | 1000000000 | 40
      Goal,Goal type,Goal unit,start,end   | 8,40,DAILY,IMPRESSIONS,DATES    | 40         | 0
      Goal (per day),start,end             | 8,40,DATES                      | 40         | 0
      Daily cap,Lifetime goal,start,end    | 8,30,40,DATES                   | 30         | 40
      Goal,Goal type,start,end             | 8,40,Lifetime impressions,DATES | 1000000000 | 40
      Goal                                 | 8,Unlimited                     | 1000000000 | 0
      capacity,flight_capacity,start,end   | 8,\\N,40,DATES                  | 1000000000 | 40
      Goal                                 | 8.50,"40,000"                   | 40000      | 0
      Goal                                 | "8,50",1.200.000                | 1200000    | 0
      Goal                                 | "8,50",40.000                   | 40000      | 0
      """)
  void aGoalIsReadWithItsType(String header, String cells, int capacity, long flight)
      throws IOException {
    assertThat(order("CPM," + header, cells))
        .extracting(Advertiser::capacity, Advertiser::flightCapacity)
        .containsExactly(capacity, flight);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Status                        | DELIVERY_EXTENDED | false |
      Status                        | On-hold           | true  |
      Order status,Line item status | Paused,Delivering | true  |
      is_active                     | f                 | true  |
      Enabled                       | Yes               | false |
      paused,Archived               | false,true        | true  |
      State                         | Texas             | false |
      Active                        | true              | false | --field=paused=Active
      Status                        | Cancelled         | true  | --field=paused=Status
      Phase                         | Draft             | true  | --field=status=Phase
      Status                        | Gold              | false | --field=status=
      """)
  void anyStatusOrFlagCanStopAnOrder(String header, String cells, boolean paused, String option)
      throws IOException {
    assertThat(order("CPM," + header, "8," + cells, options(option)).paused()).isEqualTo(paused);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      End date     | 3-Mar-26                     | 2026-03-04T00:00:00Z |
      End date     | 3/13/26 11:59 PM             | 2026-03-13T23:59:00Z |
      Order end,Line item end | 2026-05-01,2026-03-03 | 2026-03-04T00:00:00Z |
      end          | 26-Mar-02                    | 2026-03-02T00:00:00Z | --advertisers-time-format=yy-MMM-dd
      Valid until  | "Tuesday, March 3rd, 2026"   | 2026-03-04T00:00:00Z |
      End date     | 3 Mar 2026 11:59 PM          | 2026-03-03T23:59:00Z |
      End date     | "3/4/2026, 12:30 AM"//8,3/13/2026 | 2026-03-04T00:30:00Z |
      Campaign end | 3.4.2026//8,13.4.2026        | 2026-04-04T00:00:00Z |
      End date     | 3/4/2026                     | 2026-04-04T00:00:00Z | --advertisers-time-format=day-first
      End date     | 2026-03-03                   | 2026-03-04T00:00:00Z | --field=end=4
      end          | 46083                        | 1970-01-01T12:48:03Z | --advertisers-time-format=seconds
      """)
  void aDateThatReadsOneWayIsRead(String header, String cells, Instant end, String option)
      throws IOException {
    assertThat(order("CPM," + header, "8," + cells, options(option)).end())
        .isEqualTo(end.toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Rate                     | 8                  | line 2, column 3; '8'; 'Rate type'
      Rate,Rate type           | 8,vCPM             | line 2, column 4; 'vCPM'; CPC
      CPC,Rate type            | 8,CPM              | line 2, column 4; 'CPM'; 'CPC'
      CPM                      | 8%                 | line 2, column 3; '8%'
      CPM,Currency             | 8,USD//8,EUR       | line 3, column 4; 'USD'; 'EUR'
      CPM (EUR)                | $8                 | line 2, column 3; 'EUR'; '$'
      CPM                      | US$8//CA$8         | line 3, column 3; 'US$'; 'CA$'
      CPM,Goal                 | 8,$500             | line 2, column 4; '$500'; money
      CPC in cents             | $7                 | line 2, column 3; '$7'; heading
      CPM,Order status,Status  | 8,Signed,Paused    | line 2, column 4; 'Signed'; --field 'status=Status'
      CPM,Goal (leads)         | 8,500              | line 2, column 4; 'leads'
      CPM,Goal (000s)          | 8,500              | line 2, column 4; '000'
      CPM,Goal,Goal type       | 8,500,Weekly       | line 2, column 4; 'Weekly'
      CPM,Goal,Goal type       | 8,500,Lifetime     | line 2, column 4; Goal; start; end
      CPM,Budget               | 8,500              | line 2, column 4; Budget; '500'; 'Goal'
      CPM,Status               | 8,Gold             | line 2, column 4; 'Gold'; --field status=
      CPM,Status               | 8,0                | line 2, column 4; '0'; Active; Paused
      CPM,Start date           | 8,TBD              | line 2, column 4; 'TBD'
      CPM,Start date           | 8,46083.5          | line 2, column 4; '46083.5'; 2026-03-02
      CPM,Start date           | 8,3/4/2026         | line 2, column 4; '3/4/2026'; --advertisers-time-format; day-first; month-first
      CPM,Start date           | 8,13/4/2026//8,4/13/2026 | line 3, column 4; '4/13/2026'; day-first
      CPM,Targeting (exclude)  | 8,region=west      | line 2, column 4; Targeting (exclude); key!=value
      CPM,Start date           | 8,26/03/02         | line 2, column 4; '26/03/02'; --advertisers-time-format; day-first; month-first
      CPM,Targeting            | 8,#N/A             | line 2, column 4; '#N/A'; formula
      CPM,Targeting            | 8,NOT region=west  | line 2, column 4; 'NOT region'; key=a
      CPM,Targeting            | 8,region is west   | line 2, column 4; 'region is west'; key=a
      """)
  void unsupportedOrAmbiguousTermsAreRefused(String header, String cells, String named) {
    assertThatThrownBy(() -> order(header, cells))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("ads.csv, line ")
        .hasMessageContainingAll(parts(named));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Excluded regions | west       | 'Excluded regions'; docs/sheets.md
      revenue_type     | cpc        | 'revenue_type'; docs/sheets.md
      Ende             | 31.03.2026 | 'Ende'; docs/sheets.md
      End date         | 2026-03-03 00:00:00 | 'End date'; 00:00
      Goal type        | Lifetime   | 'capacity'; type
      Budget           | 500        | 'Budget'; impressions
      Status           | Completed  | 'Status'; 'Completed'; Active
      Active           | ` `        | 'Active'; blank
      End date (PST)   | 2026-03-03 | 'End date (PST)'; brackets
      reservation_rank | 2          | 'reservation_rank'; 'a'
      """)
  void aDoubtfulColumnGetsOneWarning(String header, String cell, String named) throws IOException {
    order("contract_cpm,capacity," + header, "8,5," + cell);

    assertThat(notes)
        .filteredOn(note -> note.startsWith("Warning"))
        .singleElement()
        .asString()
        .contains(parts(named));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      CPM,Goal,Start date,End date | 8,400,2026-03-02,ongoing | 'Goal'; 'Goal type'; period
      CPC,Quantity                 | 0.5,400                  | 'Quantity'; click
      CPM,capacity                 | $8,5//CAD 5,5            | '$'; 'CAD'
      """)
  void ambiguousGoalsAndCurrenciesGetAWarning(String header, String cells, String named)
      throws IOException {
    order(header, cells);

    assertThat(notes)
        .filteredOn(note -> note.startsWith("Warning"))
        .singleElement()
        .asString()
        .contains(parts(named));
  }

  @Test
  void aMissingRateIsNotAssumedToBeByTheClick() {
    assertThatThrownBy(() -> order("TKP", "8"))
        .hasMessageContainingAll("'TKP'", "contract_cpm=NAME", "value_per_click=NAME");
  }

  @Test
  void aLastRowThatTotalsGoalsAndAveragesRatesIsSkipped() throws IOException {
    assertThat(
            roster("segment,advertiser,CPM,capacity\ns,a,8,5\ns,b,4,5\n,Total,6,10".getBytes(UTF_8))
                .get("s"))
        .hasSize(2);
  }

  @Test
  void dailyGoalsNeedAPeriodOfADay() throws IOException {
    Path file = write("ads.csv", "segment,advertiser,CPM,Daily goal\ns,a,8,5".getBytes(UTF_8));
    RosterFile roster = parse(file).input.readRoster(file);

    assertThat(roster.segments(Duration.ofDays(1))).containsKey("s");
    assertThatThrownBy(() -> roster.segments(Duration.ofHours(1)))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("'Daily goal'", "--period 1d");
  }

  @Test
  void remarksAreSkippedBelowTheTableAndRefusedWithinIt() throws IOException {
    String table = "segment,advertiser,CPM,Goal\ns,a,8,5\nPaused from here on\n";

    assertThat(roster((table + ",,,\nPrepared by,Sales").getBytes(UTF_8)).get("s")).hasSize(1);
    assertThatThrownBy(() -> roster((table + "s,b,8,5").getBytes(UTF_8)))
        .hasMessageContaining("line 3");
  }

  @Test
  void aSecondOrderCalledTotalIsADuplicate() {
    byte[] sheet =
        "segment,advertiser,cpc,capacity\ns,a,1,1\ns,Total,1,1\ns,Total,3,5".getBytes(UTF_8);

    assertThatThrownBy(() -> roster(sheet))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("line 4, column 2", "line 3", "'Total'");
  }

  @Test
  void aStatusThatOnlyALateRowOfJsonHasIsRead() throws IOException {
    String rows =
        IntStream.range(0, 1500)
            .mapToObj(
                n ->
                    "{\"segment\":\"s\",\"advertiser\":\"a%d\",\"cpm\":8%s}"
                        .formatted(n, n == 1400 ? ",\"status\":\"paused\"" : ""))
            .collect(joining("\n"));

    assertThat(roster(rows.getBytes(UTF_8)).get("s"))
        .filteredOn(Advertiser::paused)
        .map(Advertiser::id)
        .containsExactly("a1400");

    Path partitioned = Files.createDirectory(folder.resolve("segment=s")).resolve("ads.jsonl");
    Files.writeString(partitioned, rows.replace("\"segment\":\"s\",", ""));
    assertThat(parse(partitioned).input.readRoster(partitioned).segments().get("s"))
        .filteredOn(Advertiser::paused)
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Weight (per cent),exchange_cpm | 0.2,2    |
      Weight %,Exchange CPM (EUR)    | 0.2%,2   |
      ctr_pct,exchange_cpm_cents     | 0.2,200  | --field=weight=ctr_pct
      """)
  void unitsInTheHeadingsOfImpressionsAreApplied(String header, String cells, String option)
      throws IOException {
    Input.Impression impression =
        (Input.Impression) read("segment," + header + "\ns," + cells, options(option)).get(0);

    assertThat(impression.offer())
        .extracting(Offer::weight, Offer::exchangeCpm)
        .containsExactly(0.002, 2.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Kill switch           | 2026-03-03T10:00:00Z | true
      Ablauf                | 3 Mar 2026           | true
      Hours                 | 9am to 5pm           | true
      Wochentage            | Sat Sun              | true
      tz_id                 | Europe/Paris         | true
      Clock                 | UTC+2                | true
      Max a visitor         | 3 per day            | true
      Fee                   | EUR 250              | true
      Volume                | 1.5M                 | true
      Revenue goal          | 500                  | true
      Placement ID          | 4711                 | true
      Clock                 | Pacific Time         | true
      Schedule              | 9:00-17:00 daily     | true
      Sendezeit             | 9-17 Uhr             | true
      Countries served      | US                   | true
      Updated end date      | 2026-03-03           | true
      Shown hours           | 9-17                 | true
      Max number            | 10                   | true
      Delivered to date     | 1200                 | false
      Order ID              | 4711                 | false
      PO number             | 2026-17              | false
      Impressions delivered | 1200                 | false
      created_at            | 2026-03-03 10:00     | false
      Deal Type             | Guaranteed           | true
      Deal Type             | Non-guaranteed       | true
      Salesperson           | Pat May              | false
      Agency                | Studio 54            | false
      """)
  void anUnreadColumnIsJudgedByItsValuesUnlessItIsKnownToBeHarmless(
      String header, String cell, boolean warns) throws IOException {
    order("contract_cpm,capacity," + header, "8,5," + cell);

    assertThat(notes).singleElement().matches(note -> note.startsWith("Warning") == warns);
  }

  @ParameterizedTest
  @CsvSource({"time_utc, 09:00", "Time (GMT+2), 07:00", "Time UTC-05:30, 14:30", "time, 14:00"})
  void aColumnsNameGivesTheZoneOfALogAndOfARoster(String name, String utc) throws IOException {
    long expected = Instant.parse("2026-03-02T" + utc + ":00Z").toEpochMilli();
    String zone = "--zone=America/New_York";

    assertThat(
            read(
                    "segment,weight," + name + "\ns,0.1,2026-03-02 09:00",
                    zone,
                    "--field=timestamp=" + name)
                .get(0))
        .isInstanceOfSatisfying(
            Input.Impression.class, row -> assertThat(row.timestamp()).isEqualTo(expected));
    assertThat(
            order("CPM,capacity," + name, "8,5,2026-03-02 09:00", zone, "--field=start=" + name)
                .start())
        .isEqualTo(expected);
  }

  @Test
  void aFieldThatOnlyALaterJsonRowHasIsJudgedByItsValuesToo() throws IOException {
    String row = "{\"segment\":\"s\",\"contract_cpm\":8,\"capacity\":5,\"advertiser\":";
    roster((row + "\"a\"}\n" + row + "\"b\",\"kill_switch\":\"2026-03-03\"}").getBytes(UTF_8));

    assertThat(notes).singleElement().asString().startsWith("Warning").contains("kill_switch");
  }

  @Test
  void anIgnoredColumnIsNeitherReadNorNamed() throws IOException {
    assertThat(
            order(
                    "contract_cpm,capacity,Hours,Status",
                    "8,5,9-17,Paused",
                    "--ignore-column=hours",
                    "--ignore-column=Status")
                .paused())
        .isFalse();
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      CPC,capacity                      | 500000,5        | millionths
      CPM,capacity                      | IDR 150000,5    |
      CPM,reservation                   | 0,asap          | house ad
      CPM,reservation,capacity          | 0,asap,5        |
      CPM,capacity,Line item type       | 8,5,Standard    | --line-item-types
      CPM,capacity,changed_at           | 8,5,2026-03-02  | --changes
      CPM,capacity,Type                 | 8,5,Video       |
      """)
  void termsThatNobodyMeansGetAWarning(String header, String cells, String named)
      throws IOException {
    order(header, cells);

    assertThat(notes)
        .filteredOn(note -> note.startsWith("Warning"))
        .hasSize(named == null ? 0 : 1)
        .allMatch(note -> note.contains(named));
  }

  @ParameterizedTest
  @CsvSource({
    "Standard, Evenly, 400, EVEN, 0, 400",
    "STANDARD, AS_FAST_AS_POSSIBLE, 400, ASAP, 0, 400",
    "Standard, Frontloaded, 400, EVEN, 0, 400",
    "Sponsorship, , 100%, ASAP, -1, 0",
    "Sponsorship, Evenly, 100, ASAP, -1, 0",
    "House, Evenly, 100, , 0, 0",
    "Price priority, Evenly, 400, , 0, 400"
  })
  void theLineItemTypeAndThePacingSayWhatIsPromised(
      String type,
      String pacing,
      String goal,
      Reservation reservation,
      int rank,
      long flightCapacity)
      throws IOException {
    Advertiser order =
        order(
            "CPM,Start date,End date,Line item type,Delivery pacing,Goal",
            String.join(",", "8,DATES", type, Objects.toString(pacing, ""), goal),
            "--line-item-types");

    assertThat(order)
        .extracting(
            Advertiser::reservation, Advertiser::reservationRank, Advertiser::flightCapacity)
        .containsExactly(reservation, rank, flightCapacity);
  }

  @ParameterizedTest
  @CsvSource({"Sponsorship, 50%, 100%", "Premium, 400, line item type"})
  void aLineItemThatCannotBeKeptToIsRefused(String type, String goal, String named) {
    assertThatThrownBy(
            () ->
                order(
                    "CPM,Start date,End date,Type,Goal",
                    "8,DATES," + type + "," + goal,
                    "--line-item-types"))
        .hasMessageContaining(named);
  }

  @Test
  void aSponsorshipOfAllTheTrafficKeepsItsDailyCap() throws IOException {
    assertThat(
            order("CPM,Type,Goal,Daily cap", "8,Sponsorship,100,500", "--line-item-types")
                .capacity())
        .isEqualTo(500);
  }

  @Test
  void anAdvertisersLineItemsAreToldApartByTheirOwnColumn() {
    byte[] export =
        "segment,Advertiser,Order,Line item,CPM\ns,Acme,Spring,Top,8\ns,Acme,Summer,Side,6"
            .getBytes(UTF_8);

    assertThatThrownBy(() -> roster(export)).hasMessageContaining("'advertiser=Line item'");
  }

  @Test
  void aSecondOrderCalledAllIsNoTotal() throws IOException {
    assertThat(
            roster("segment,advertiser,CPM,capacity\ns,a,8,5\ns,all,8,5".getBytes(UTF_8)).get("s"))
        .hasSize(2);
  }

  @Test
  void theDocsListEveryNameAndSpelling() throws IOException {
    Function<List<String>, String> cell =
        names -> names.stream().map(name -> "`" + name + "`").collect(joining(", "));
    Stream<String> lists =
        Stream.concat(
            Stream.of(Vocabulary.Field.values())
                .filter(field -> !field.otherNames().isEmpty())
                .map(field -> "| `" + field + "` | " + cell.apply(field.otherNames()) + " |"),
            Stream.of(Vocabulary.Word.values())
                .map(word -> " | " + cell.apply(word.spellings()) + " |"));
    List<String> rows =
        Files.readString(Path.of("../../docs/sheets.md"))
            .replaceAll("(?s).*## Names and spellings", "")
            .lines()
            .filter(line -> line.startsWith("|") && line.contains("`"))
            .toList();

    assertThat(rows).zipSatisfy(lists.toList(), (row, list) -> assertThat(row).endsWith(list));
  }
}
