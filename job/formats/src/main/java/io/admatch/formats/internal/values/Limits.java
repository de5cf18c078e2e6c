package io.admatch.formats.internal.values;

import java.time.Duration;

/** The limits on input that docs/input.md lists. */
public final class Limits {
  public static final int RECORD_BYTES = 1 << 20;
  public static final int NAME_CHARACTERS = 1024;
  public static final int NESTING = 100;
  public static final int TAGS = 1000;
  public static final int CANDIDATES = 10_000;
  public static final long FUTURE_MILLIS = Duration.ofHours(1).toMillis();

  /**
   * How much of a bad record its rejection holds. This keeps the rejection under Kafka's default
   * message size, even in Base64.
   */
  public static final int ORIGINAL_BYTES = 256 << 10;

  private Limits() {}

  public static void checkRecordSize(long size) throws BadRecordException {
    if (size > RECORD_BYTES) {
      throw new BadRecordException(
          RejectionReason.TOO_LARGE, size + " bytes is over the limit of 1 MiB");
    }
  }
}
