package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.admatch.core.Advertiser;
import io.admatch.core.Beacon;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Fields;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Limits;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.schema.ImpressionV2;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decodes impressions and beacons in admatch's own Avro schemas straight from their bytes, for
 * speed. It takes only records that are plainly valid. Any other record goes to the general {@link
 * ImpressionDecoder}, which accepts it or names its fault.
 */
final class OwnAvroDecoder extends ImpressionDecoder {
  private static final byte[] SECOND_GENERATION = Generations.header(ImpressionV2.getClassSchema());
  private static final int SHARED_TEXTS = 4096;
  private static final int LONGEST_ENDING = 200;

  /** A record of more bytes than this may be over the limits on tags and candidates. */
  private static final int LONGEST = 2 * Limits.TAGS;

  private final Mapping mapping;

  /**
   * A cache of segment names and tags. They repeat, and a string that is used again keeps its hash.
   */
  private final @Nullable String[] shared = new String[SHARED_TEXTS];

  private static final class CachedTags {
    final byte[] bytes;
    final int tagBytes;
    final Map<String, List<String>> tags;

    CachedTags(byte[] bytes, int tagBytes, Map<String, List<String>> tags) {
      this.bytes = bytes;
      this.tagBytes = tagBytes;
      this.tags = tags;
    }
  }

  private final @Nullable CachedTags[] tagsByEnding = new CachedTags[SHARED_TEXTS];

  private BinaryDecoder in = DecoderFactory.get().binaryDecoder(new byte[0], null);
  private byte[] value = {};
  private long latestAllowed;

  OwnAvroDecoder(RowDecoder general, Mapping mapping) {
    super(general, mapping);
    this.mapping = mapping;
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    value = RowDecoder.Part.VALUE.of(record);
    try {
      expect(value.length < LONGEST);
      if (hasHeader(value, OWN_BEACON)) {
        return List.of(beaconDirectly());
      }
      Input.Impression impression = decodeDirectly();
      return List.of(mapping.keepsLocations() ? impression.at(locationOf(record)) : impression);
    } catch (IOException | AvroRuntimeException notPlain) {
      return super.read(record);
    }
  }

  private Input.Beacon beaconDirectly() throws IOException {
    expect(mapping.beacons() != Mapping.Beacons.NONE);
    startAt(Generations.HEADER_BYTES);
    Beacon.Kind kind = isSecondOfTwo() ? Beacon.Kind.CLICK : Beacon.Kind.SHOWN;
    String id = text(false);
    String segment = text(true);
    long timestamp = in.readLong();
    String advertiser = isSecondOfTwo() ? text(true) : null;
    expect(advertiser == null || !Fields.isNothing(advertiser));
    expectEnd(timestamp);
    return new Input.Beacon(segment, new Beacon(kind, id, timestamp, advertiser));
  }

  private void startAt(int start) {
    in = DecoderFactory.get().binaryDecoder(value, start, value.length - start, in);
  }

  private void expectEnd(long timestamp) throws IOException {
    if (timestamp > latestAllowed) {
      latestAllowed = System.currentTimeMillis() + Limits.FUTURE_MILLIS;
    }
    expect(timestamp >= 0 && timestamp <= latestAllowed && in.inputStream().available() == 0);
  }

  private Input.Impression decodeDirectly() throws IOException {
    boolean isSecondGeneration = hasHeader(value, SECOND_GENERATION);
    startAt(isSecondGeneration ? Generations.HEADER_BYTES : 0);
    String id = text(false);
    String segment = text(true);
    long timestamp = in.readLong();
    double weight = amount();
    Double cpm =
        isSecondGeneration && isSecondOfTwo()
            ? (Double) amount()
            : mapping.defaults().exchangeCpm();
    Map<String, List<String>> tags = isSecondGeneration ? sharedTags() : Map.of();
    Map<String, Double> candidates = isSecondGeneration && isSecondOfTwo() ? candidates() : null;
    expectEnd(timestamp);
    return new Input.Impression(
        segment, new Offer(id, timestamp, weight, cpm, tags, candidates), null);
  }

  /**
   * Reads the tags through a cache. Only the candidates follow the tags, so a record that ends with
   * the same bytes as an earlier one has the same tags.
   */
  private Map<String, List<String>> sharedTags() throws IOException {
    int left = in.inputStream().available();
    if (left > LONGEST_ENDING) {
      return tags();
    }
    int hash = 0;
    for (int i = value.length - left; i < value.length; i++) {
      hash = 31 * hash + value[i];
    }
    int slot = hash & (SHARED_TEXTS - 1);
    CachedTags known = tagsByEnding[slot];
    if (known != null
        && Arrays.equals(
            known.bytes, 0, known.bytes.length, value, value.length - left, value.length)) {
      in.skipFixed(known.tagBytes);
      return known.tags;
    }
    Map<String, List<String>> tags = tags();
    tagsByEnding[slot] =
        new CachedTags(
            Arrays.copyOfRange(value, value.length - left, value.length),
            left - in.inputStream().available(),
            tags);
    return tags;
  }

  private Map<String, List<String>> tags() throws IOException {
    long count = in.readLong();
    if (count == 0) {
      return Map.of();
    }
    Map<String, List<String>> tags = new LinkedHashMap<>();
    for (; count > 0; count--) {
      String key = text(true);
      expect(
          in.readLong() == 1 && tags.put(key, List.of(text(true))) == null && in.readLong() == 0);
    }
    expect(count == 0 && in.readLong() == 0);
    return tags;
  }

  private Map<String, Double> candidates() throws IOException {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (long count = in.readLong(); count != 0; count = count > 1 ? count - 1 : in.readLong()) {
      expect(count > 0 && weights.put(text(true), amount()) == null);
    }
    return weights;
  }

  /** Reads the index of a union with null, or of an enum with two symbols. */
  private boolean isSecondOfTwo() throws IOException {
    int branch = in.readInt();
    expect(branch == 0 || branch == 1);
    return branch == 1;
  }

  private double amount() throws IOException {
    double amount = in.readDouble();
    expect(amount >= 0 && amount <= Advertiser.MAX_VALUE);
    return amount + 0.0;
  }

  /** Reads a string, which must be ASCII with no space at either end. */
  private String text(boolean isShared) throws IOException {
    long declared = in.readLong();
    int from = value.length - in.inputStream().available();
    expect(declared > 0 && declared <= Math.min(value.length - from, Limits.NAME_CHARACTERS));
    int length = (int) declared;
    in.skipFixed(length);
    int hash = 0;
    int signs = 0;
    for (int i = from; i < from + length; i++) {
      hash = 31 * hash + value[i];
      signs |= value[i];
    }
    expect(signs >= 0 && value[from] > ' ' && value[from + length - 1] > ' ');
    if (!isShared) {
      return new String(value, from, length, ISO_8859_1);
    }
    int slot = (hash ^ hash >>> 12) & (SHARED_TEXTS - 1);
    String text = shared[slot];
    if (text == null || !isAt(text, from, length)) {
      text = new String(value, from, length, ISO_8859_1);
      shared[slot] = text;
    }
    return text;
  }

  private boolean isAt(String text, int from, int length) {
    boolean same = text.length() == length;
    for (int i = 0; same && i < length; i++) {
      same = text.charAt(i) == value[from + i];
    }
    return same;
  }

  private static void expect(boolean plain) throws NotPlain {
    if (!plain) {
      throw new NotPlain();
    }
  }

  private static final class NotPlain extends IOException {
    private static final long serialVersionUID = 1;

    /**
     * Every record of a topic may throw this, and a stack trace would cost more than the general
     * decoder.
     */
    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
