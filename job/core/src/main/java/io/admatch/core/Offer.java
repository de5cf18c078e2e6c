package io.admatch.core;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An impression to be decided: one chance to show an ad.
 *
 * @param id the name by which a later disposal refers to the impression
 * @param timestamp the impression's time in epoch milliseconds, which selects the orders in flight
 * @param weight the impression's quality, usually its predicted click-through rate, from 0 to
 *     1e100. It applies to every order unless there are candidates.
 * @param exchangeCpm what the exchange pays for a thousand such impressions, up to 1e100; null
 *     counts as 0
 * @param tags facts about the impression for the orders' targeting, as the values of each key
 * @param candidateWeights the ids of the only orders that may have the impression, each with its
 *     own weight; null if any order may have it
 */
public record Offer(
    String id,
    long timestamp,
    double weight,
    @Nullable Double exchangeCpm,
    Map<String, List<String>> tags,
    @Nullable Map<String, Double> candidateWeights) {
  /** Creates an impression that has no tags or candidates, and earns nothing if it is passed. */
  public Offer(String id, long timestamp, double weight) {
    this(id, timestamp, weight, null, Map.of(), null);
  }

  /** What the exchange pays for this one impression: a thousandth of its CPM. */
  public double price() {
    return exchangeCpm == null ? 0 : exchangeCpm / 1000;
  }

  /** The weight for the order with this id, or 0 if there are candidates and it is not one. */
  public double weightFor(String advertiser) {
    return candidateWeights == null ? weight : candidateWeights.getOrDefault(advertiser, 0.0);
  }
}
