package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.core.Advertiser;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.schema.AdvertiserV2;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two fields of a reservation in a roster. */
class ReservationFieldsTest extends FileTest {
  private static final String HEADER =
      "segment,advertiser,contract_cpm,capacity,start,end,flight_capacity,Reservation,Reservation Rank\n";

  private List<Advertiser> roster(String text) throws IOException {
    return roster(text.getBytes(UTF_8)).get("s");
  }

  @Test
  void aTableJsonAndSavedStateSayTheSame() throws IOException {
    Advertiser expected =
        new Advertiser(
            "a", 0, 40, Long.MIN_VALUE, Long.MAX_VALUE, false, "", 0, 0, Reservation.EVEN, -2);

    assertThat(roster(HEADER + "s,a,0,40,,,, Even ,-2")).containsExactly(expected);
    assertThat(notes).isEmpty();
    assertThat(
            roster(
                "{\"segment\": \"s\", \"advertiser\": \"a\", \"contractCpm\": 0, \"capacity\": 40, \"reservation\": \"even\", \"reservationRank\": -2}"))
        .containsExactly(expected);
    assertThat(RosterEntry.fromBytes(new RosterEntry("s", expected).toBytes()).terms())
        .isEqualTo(expected);
  }

  @Test
  void aSponsorshipHasNoCapacityAndAMissingPriceIsNoted() throws IOException {
    assertThat(roster(HEADER + "s,a,,,,,,asap,"))
        .map(Advertiser::capacity, Advertiser::reservation)
        .containsExactly(tuple(Advertiser.MAX_CAPACITY, Reservation.ASAP));
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("Warning", "price", "reservation", "'a'"),
            note -> assertThat(note).contains("house ad"));
  }

  @Test
  void anOrderWithoutAReservationIsWrittenInTheSecondGeneration() throws IOException {
    RosterEntry row = new RosterEntry("s", roster(HEADER + "s,a,2,5,,,,,3").get(0));

    assertThat(row.toAvro()).isInstanceOf(AdvertiserV2.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,5,,,,yes,| column 8; 'yes'; even; asap",
        "1,5,,,,even,1.5| column 9; '1.5'; whole",
        "1,5,,,,even,1e10| column 9; '1e10'; whole",
        "1,5,,,,,high| column 9; 'high'",
        "1,,,,,even,| column 8; even; flight_capacity",
        "1,1e9,2026-03-02,2026-03-09,,even,| column 8; even; flight_capacity",
        "0,5,,,,,| column 3; '0'; reservation",
        "-1,5,,,,asap,| column 3; '-1'; 1e100"
      },
      quoteCharacter = '"')
  void aBadValueNamesItsLineAndCause(String cells, String named) {
    assertThatThrownBy(() -> roster(HEADER + "s,a," + cells))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("line 2")
        .hasMessageContainingAll(parts(named));
  }
}
