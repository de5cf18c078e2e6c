package io.admatch.formats.internal.values;

import static java.util.Map.entry;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the abbreviation of a time zone after a time, as in {@code 12:00 AM EDT}. */
public final class ZoneAbbreviations {
  /** Splits a text into a time and the abbreviation after it. */
  static final Pattern AFTER_TIME =
      Pattern.compile("(.*:\\d\\d(?:[.,]\\d+)?(?:\\h*[AaPp][Mm])?)\\h+(?![AP]M)([A-Z]{2,5})$");

  /** The hours from UTC of the abbreviations that have only one common meaning. */
  private static final Map<String, Integer> HOURS =
      Map.ofEntries(
          entry("UTC", 0),
          entry("GMT", 0),
          entry("EST", -5),
          entry("EDT", -4),
          entry("CDT", -5),
          entry("MST", -7),
          entry("MDT", -6),
          entry("PST", -8),
          entry("PDT", -7),
          entry("WET", 0),
          entry("WEST", 1),
          entry("CET", 1),
          entry("CEST", 2),
          entry("EET", 2),
          entry("EEST", 3),
          entry("JST", 9),
          entry("AEST", 10),
          entry("AEDT", 11));

  private ZoneAbbreviations() {}

  public static boolean isKnown(String word) {
    return HOURS.containsKey(word) || word.matches("[ECMP]T|[CIB]ST");
  }

  /**
   * Converts a time to epoch milliseconds. An abbreviation such as CST is read only if the user's
   * zone has it then.
   */
  static long toMillis(LocalDateTime time, String abbreviation, ZoneId zone)
      throws BadRecordException {
    ZonedDateTime local = time.atZone(zone);
    for (ZonedDateTime reading : List.of(local, local.withLaterOffsetAtOverlap())) {
      if (Stream.of("z", "v")
          .anyMatch(
              form ->
                  DateTimeFormatter.ofPattern(form, Locale.US)
                      .format(reading)
                      .equals(abbreviation))) {
        return reading.toInstant().toEpochMilli();
      }
    }
    Integer hours = HOURS.get(abbreviation);
    if (hours == null) {
      throw new BadRecordException(
          RejectionReason.AMBIGUOUS,
          "has the zone "
              + Texts.quote(abbreviation)
              + ", which is unknown or could be several; give that zone as --zone, or as --impressions-zone if only a log is in it, or write its offset, as in 2026-03-02T09:00+01:00");
    }
    return time.toInstant(ZoneOffset.ofHours(hours)).toEpochMilli();
  }
}
