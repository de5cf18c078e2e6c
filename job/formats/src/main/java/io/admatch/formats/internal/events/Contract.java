package io.admatch.formats.internal.events;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.schema.AdvertiserV2;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One row of a roster. */
public record Contract(String segment, Advertiser terms) {
  /** For records that admatch wrote itself. Users' go through the mapping, which checks them. */
  public static Contract fromAvro(io.admatch.schema.Advertiser row) {
    return new Contract(
        row.getSegment(),
        new Advertiser(
            row.getAdvertiser(),
            row.getValuePerClick(),
            row.getCapacity(),
            millis(row.getStart(), Long.MIN_VALUE),
            millis(row.getEnd(), Long.MAX_VALUE),
            row.getPaused()));
  }

  public static Contract fromAvro(AdvertiserV2 row) {
    return new Contract(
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
            requireNonNullElse(row.getFlightCapacity(), 0L)));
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
        && terms.flightCapacity() == 0;
  }

  /** In the first generation, unless it has a field that only the second has. */
  public SpecificRecord toAvro() {
    return isPlain(terms)
        ? new io.admatch.schema.Advertiser(
            segment,
            terms.id(),
            terms.valuePerClick(),
            terms.capacity(),
            instant(terms.start()),
            instant(terms.end()),
            terms.paused())
        : toAvroV2();
  }

  public AdvertiserV2 toAvroV2() {
    return new AdvertiserV2(
        segment,
        terms.id(),
        terms.valuePerClick(),
        terms.capacity(),
        instant(terms.start()),
        instant(terms.end()),
        terms.paused(),
        terms.requiredTags(),
        terms.contractCpm(),
        terms.flightCapacity() == 0 ? null : terms.flightCapacity());
  }

  /** For saved state: in Avro's single-object encoding, which names the schema. */
  public byte[] toBytes() {
    try {
      return toAvroV2().toByteBuffer().array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Contract fromBytes(byte[] saved) throws IOException {
    return fromAvro(AdvertiserV2.getDecoder().decode(saved));
  }
}
