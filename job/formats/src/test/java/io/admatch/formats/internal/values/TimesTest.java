package io.admatch.formats.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1772409620                     |                | 2026-03-02T00:00:20Z
          1772409620.25                  |                | 2026-03-02T00:00:20.250Z
          1772409620123                  |                | 2026-03-02T00:00:20.123Z
          1772409620123.0                |                | 2026-03-02T00:00:20.123Z
          1772409620123999               |                | 2026-03-02T00:00:20.123Z
          1772409620123999999            |                | 2026-03-02T00:00:20.123Z
          60000                          |                | 1970-01-01T00:01:00Z
          60000                          | seconds        | 1970-01-01T16:40:00Z
          20130606000104828              |                | 2013-06-05T22:01:04.828Z
          20130606000104                 |                | 2013-06-05T22:01:04Z
          201306060001                   | compact        | 2013-06-05T22:01:00Z
          2026-03-02T00:00:20Z           |                | 2026-03-02T00:00:20Z
          2026-03-02t00:00:20.123456z    |                | 2026-03-02T00:00:20.123Z
          2026-03-02 00:00:20            |                | 2026-03-01T23:00:20Z
          2026-03-02 00:00:20,5+05:30    |                | 2026-03-01T18:30:20.500Z
          2026-03-02 00:00:20 -0800      |                | 2026-03-02T08:00:20Z
          2026-03-02 00:00:20+00         |                | 2026-03-02T00:00:20Z
          2026-03-02 00:00:20 UTC        |                | 2026-03-02T00:00:20Z
          2026/3/2 7:05                  |                | 2026-03-02T06:05:00Z
          2026-03-02                     |                | 2026-03-01T23:00:00Z
          02/03/2026 07:05               | d/M/yyyy H:mm  | 2026-03-02T06:05:00Z
          3/2/26 7:05 pm                 | M/d/yy h:mm a  | 2026-03-02T18:05:00Z
          """)
  void readsEachShape(String text, String format, Instant expected) throws BadRecordException {
    assertThat(Instant.ofEpochMilli(new Times(format, BERLIN).read(text))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          02/03/2026 07:05     |               | AMBIGUOUS        | --time-format day-first
          46083.25             |               | AMBIGUOUS        | --time-format seconds
          201306060001         |               | AMBIGUOUS        | --time-format millis
          1.77241E+12          |               | BAD_TIMESTAMP    | spreadsheet
          2026-02-30T00:00:00Z |               | BAD_TIMESTAMP    | --time-format
          20130631000104828    |               | BAD_TIMESTAMP    | --time-format
          yesterday            |               | BAD_TIMESTAMP    | --time-format
          -5                   |               | BAD_TIMESTAMP    | 1970
          1772409620123        | seconds       | FUTURE_TIMESTAMP | 9999
          1772409620123        | iso           | BAD_TIMESTAMP    | iso
          2/3/2026 7:05        | d/M/yyyy h:mm | BAD_TIMESTAMP    | d/M/yyyy h:mm
          """)
  void aBadTimeIsRejectedWithItsReason(
      String text, String format, RejectionReason reason, String named) {
    assertThatThrownBy(() -> new Times(format, BERLIN).read(text))
        .isInstanceOfSatisfying(
            BadRecordException.class, e -> assertThat(e.reason()).isEqualTo(reason))
        .hasMessageContainingAll("'" + text + "'", named);
  }

  @ParameterizedTest
  @CsvSource({
    "3/16/26 12:00 AM EDT, UTC, 2026-03-16T04:00:00Z",
    "2026-01-05 09:00:30 CET, UTC, 2026-01-05T08:00:30Z",
    "5 Jan 2026 9:00 UTC, Asia/Tokyo, 2026-01-05T09:00:00Z",
    "2026-01-05 09:00 CST, Asia/Shanghai, 2026-01-05T01:00:00Z",
    "2026-07-05 9:00 ET, America/New_York, 2026-07-05T13:00:00Z"
  })
  void aZonesAbbreviationIsRead(String text, ZoneId zone, Instant time) throws BadRecordException {
    assertThat(new Times(null, zone).read(text)).isEqualTo(time.toEpochMilli());
  }

  @Test
  void anAbbreviationWithSeveralMeaningsIsNamed() {
    assertThatThrownBy(() -> new Times(null, ZoneOffset.UTC).read("2026-01-05 09:00 CST"))
        .hasMessageContaining("'CST'");
  }
}
