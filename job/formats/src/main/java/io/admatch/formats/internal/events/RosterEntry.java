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

/** One row of a roster. */
public record RosterEntry(String segment, Advertiser terms) {
  /** State format 2 has its rows under this header. */
  private static final byte[] V2_HEADER = Generations.header(AdvertiserV2.getClassSchema());

  /** For records that admatch wrote itself. Users' go through the mapping, which checks them. */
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

  /** Whether it pays by the click alone, for any impression and afresh in each period. */
  public static boolean isPlain(Advertiser terms) {
    return terms.requiredTags().isEmpty()
        && terms.contractCpm() == 0
        && terms.flightCapacity() == 0
        && terms.reservation() == null;
  }

  /** In the earliest generation that has all its fields. */
  public SpecificRecord toAvro() {
    return isPlain(terms)
        ? inGeneration(io.admatch.schema.Advertiser.getClassSchema())
        : toLaterAvro();
  }

  /** The same, from the second on. */
  public SpecificRecord toLaterAvro() {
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

  /** For saved state: in Avro's single-object encoding, which names the schema. */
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
