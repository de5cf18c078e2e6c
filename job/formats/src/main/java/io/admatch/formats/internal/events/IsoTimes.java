package io.admatch.formats.internal.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;

/** Formats times as {@link Instant#toString} does, but the date only when it changes. */
final class IsoTimes {
  private static final int DATE_LENGTH = "2026-03-02T".length();
  private static final int SECONDS_LENGTH = "2026-03-02T00:00:00".length();

  private final byte[] text = "2026-03-02T00:00:00.000Z".getBytes(ISO_8859_1);
  private long day = Long.MIN_VALUE;

  void write(Instant time, ByteSink out) {
    long seconds = time.getEpochSecond();
    int nanos = time.getNano();
    if (Math.floorDiv(seconds, 86_400) != day || nanos % 1_000_000 != 0) {
      String whole = time.toString();
      if (whole.charAt(DATE_LENGTH - 1) == 'T') {
        day = Math.floorDiv(seconds, 86_400);
        System.arraycopy(whole.getBytes(ISO_8859_1), 0, text, 0, DATE_LENGTH);
      }
      out.writeAscii(whole);
      return;
    }
    int ofDay = Math.floorMod(seconds, 86_400);
    digits(ofDay / 3600, DATE_LENGTH, 2);
    digits(ofDay / 60 % 60, DATE_LENGTH + 3, 2);
    digits(ofDay % 60, DATE_LENGTH + 6, 2);
    digits(nanos / 1_000_000, SECONDS_LENGTH + 1, 3);
    text[SECONDS_LENGTH] = (byte) (nanos == 0 ? 'Z' : '.');
    out.write(text, 0, nanos == 0 ? SECONDS_LENGTH + 1 : text.length);
  }

  private void digits(int number, int from, int count) {
    for (int i = from + count - 1; i >= from; i--, number /= 10) {
      text[i] = (byte) ('0' + number % 10);
    }
  }
}
