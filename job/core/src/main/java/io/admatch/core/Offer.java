package io.admatch.core;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An impression on offer.
 *
 * @param timestamp epoch milliseconds; selects the advertisers in flight
 * @param weight from 0 to 1e100; applies to every advertiser unless there are candidates
 * @param exchangeCpm what a thousand such impressions earn if passed, up to 1e100; null counts as 0
 * @param tags the values of each key, for advertisers' required tags
 * @param candidateWeights the only advertisers that may have it, with a weight for each; null for
 *     all
 */
public record Offer(
    String id,
    long timestamp,
    double weight,
    @Nullable Double exchangeCpm,
    Map<String, List<String>> tags,
    @Nullable Map<String, Double> candidateWeights) {
  /** An impression that every advertiser may have, and that earns nothing if passed. */
  public Offer(String id, long timestamp, double weight) {
    this(id, timestamp, weight, null, Map.of(), null);
  }

  /** What it earns if passed. */
  public double price() {
    return exchangeCpm == null ? 0 : exchangeCpm / 1000;
  }

  /** The weight that applies to an advertiser; 0 for one that is no candidate. */
  public double weightFor(String advertiser) {
    return candidateWeights == null ? weight : candidateWeights.getOrDefault(advertiser, 0.0);
  }
}
