package io.admatch.core;

import io.admatch.core.internal.policy.TrafficCurve;

/**
 * When one period's impressions came and how heavy they were, in under 1 KB. The {@code adaptive}
 * and {@code planned} policies forecast the next period from it.
 */
public final class TrafficHistory {
  final TrafficCurve curve;

  TrafficHistory(TrafficCurve curve) {
    this.curve = curve;
  }
}
