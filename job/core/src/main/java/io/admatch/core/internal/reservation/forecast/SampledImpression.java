package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.Offer;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.stream.IntStream;

/**
 * An impression's tags and candidates, for finding the orders that it matches. It holds only their
 * hashes, because those are small.
 *
 * @param weight how many impressions this one stands for, relative to the others of its sample
 * @param hashes a hash of each tag's key, of each key with its value, and of each candidate
 * @param timeOfDay the local time in milliseconds since midnight
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SampledImpression(double weight, int[] hashes, int timeOfDay) {
  /** Marks an impression that has a list of candidates, even an empty one. */
  static final int HAS_CANDIDATES = 0;

  private static final int SEED_OF_TAGS = 0x811C9DC5;
  private static final int SEED_OF_CANDIDATES = 1;

  static SampledImpression of(Offer offer, int timeOfDay) {
    IntStream.Builder hashes = IntStream.builder();
    offer
        .tags()
        .forEach(
            (key, values) -> {
              if (!values.isEmpty()) {
                hashes.add(hashOfKey(key));
              }
              values.forEach(value -> hashes.add(hashOfTag(key, value)));
            });
    if (offer.candidateWeights() != null) {
      hashes.add(HAS_CANDIDATES);
      offer.candidateWeights().keySet().forEach(id -> hashes.add(hashOfCandidate(id)));
    }
    return new SampledImpression(1, hashes.build().toArray(), timeOfDay);
  }

  static int hashOfKey(String key) {
    return hash(SEED_OF_TAGS, key);
  }

  static int hashOfTag(String key, String value) {
    return hash(hashOfKey(key), value);
  }

  static int hashOfCandidate(String id) {
    return hash(SEED_OF_CANDIDATES, id);
  }

  /** FNV-1a. {@link String#hashCode} gives many short texts the same hash. Saved state holds it. */
  private static int hash(int seed, String text) {
    int hash = seed;
    for (int i = 0; i <= text.length(); i++) {
      hash = (hash ^ (i < text.length() ? text.charAt(i) : '=')) * 0x01000193;
    }
    return hash;
  }

  SampledImpression weighted(double newWeight) {
    return new SampledImpression(newWeight, hashes, timeOfDay);
  }

  public void write(ByteWriter out) {
    out.real(weight).ints(hashes).varLong(timeOfDay);
  }

  public static SampledImpression read(ByteReader in) {
    return new SampledImpression(in.real(), in.ints(), in.varInt());
  }
}
