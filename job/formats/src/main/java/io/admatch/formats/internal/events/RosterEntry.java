package io.admatch.formats.internal.events;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.Reservation;
import io.admatch.schema.AdvertiserV2;
import io.admatch.schema.AdvertiserV3;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One row of a roster: an order's terms and the segment that the order is in. */
public record RosterEntry(String segment, Advertiser terms) {
  /** The header of the entries in savepoints of state format 2. */
  private static final byte[] V2_HEADER = Generations.header(AdvertiserV2.getClassSchema());

  /**
   * Converts a record that admatch wrote itself, without checks. A user's records go through {@code
   * OrderMapper}, which validates them.
   */
  public static RosterEntry fromAvro(SpecificRecord anyGeneration) {
    AdvertiserV3 row =
        (AdvertiserV3) Generations.convert(anyGeneration, AdvertiserV3.getClassSchema());
    return new RosterEntry(
        row.getSegment(),
        new Advertiser(
            row.getAdvertiser(),
            row.getValuePerClick(),
            row.getCapacity(),
            millis(row.getStart(), Long.MIN_VALUE),
            millis(row.getEnd(), Long.MAX_VALUE),
            row.getPaused(),
            row.getRequiredTags(),
            row.getContractCpm(),
            requireNonNullElse(row.getFlightCapacity(), 0L),
            row.getReservation().isEmpty()
                ? null
                : Reservation.valueOf(row.getReservation().toUpperCase(Locale.ROOT)),
            row.getReservationRank()));
  }

  private static long millis(@Nullable Instant time, long otherwise) {
    return time == null ? otherwise : time.toEpochMilli();
  }

  private static @Nullable Instant instant(long millis) {
    return millis == Long.MIN_VALUE || millis == Long.MAX_VALUE
        ? null
        : Instant.ofEpochMilli(millis);
  }

  /** Whether an order is plain: paid by the click alone, with no targeting, goal or reservation. */
  public static boolean isPlain(Advertiser terms) {
    return terms.requiredTags().isEmpty()
        && terms.contractCpm() == 0
        && terms.flightCapacity() == 0
        && terms.reservation() == null;
  }

  /** Converts this entry to the earliest Avro generation that has all the fields that it uses. */
  public SpecificRecord toAvro() {
    return isPlain(terms)
        ? inGeneration(io.admatch.schema.Advertiser.getClassSchema())
        : toAvroV2OrLater();
  }

  /**
   * Converts this entry as {@link #toAvro} does, but to at least the second generation, as the
   * topic format {@code avro2} requires.
   */
  public SpecificRecord toAvroV2OrLater() {
    return terms.reservation() == null ? inGeneration(AdvertiserV2.getClassSchema()) : newest();
  }

  private SpecificRecord inGeneration(Schema generation) {
    return Generations.convert(newest(), generation);
  }

  private AdvertiserV3 newest() {
    return new AdvertiserV3(
        segment,
        terms.id(),
        terms.valuePerClick(),
        terms.capacity(),
        instant(terms.start()),
        instant(terms.end()),
        terms.paused(),
        terms.requiredTags(),
        terms.contractCpm(),
        terms.flightCapacity() == 0 ? null : terms.flightCapacity(),
        Objects.toString(terms.reservation(), ""),
        terms.reservationRank());
  }

  /**
   * Encodes this entry for Flink's state, in Avro's single-object encoding, whose header names the
   * schema.
   */
  public byte[] toBytes() {
    try {
      return newest().toByteBuffer().array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static RosterEntry fromBytes(byte[] saved) throws IOException {
    boolean isV2 = Arrays.equals(saved, 0, V2_HEADER.length, V2_HEADER, 0, V2_HEADER.length);
    return fromAvro(
        isV2 ? AdvertiserV2.getDecoder().decode(saved) : AdvertiserV3.getDecoder().decode(saved));
  }
}
