package io.admatch.core;

import io.admatch.core.internal.policy.TrafficCurve;

/**
 * A summary, in under 1 KB, of when one period's impressions came and what weights they had. The
 * {@code adaptive} and {@code planned} policies forecast the next period from it. {@link
 * Allocator#history} makes one.
 */
public final class TrafficHistory {
  final TrafficCurve curve;

  TrafficHistory(TrafficCurve curve) {
    this.curve = curve;
  }
}
