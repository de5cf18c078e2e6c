package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * A share of an order's matches for each span of its flight. The first share also holds for any
 * earlier time, and the last for any later time, since a flight can change before its next plan.
 */
public final class SpanShares {
  /** The shares of an order that no plan knows yet. */
  static final SpanShares ALL = new SpanShares(null, 0, new float[] {1});

  /** Null if there is only one share. */
  private final @Nullable Horizon horizon;

  private final int firstSpan;
  private final float[] shares;

  private SpanShares(@Nullable Horizon horizon, int firstSpan, float[] shares) {
    this.horizon = horizon;
    this.firstSpan = firstSpan;
    this.shares = shares;
  }

  static SpanShares of(Horizon horizon, int firstSpan, double[] exactShares) {
    float[] shares = new float[exactShares.length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = (float) exactShares[i];
    }
    return new SpanShares(horizon, firstSpan, shares);
  }

  public double at(long time) {
    return shares[indexAt(time)];
  }

  private int indexAt(long time) {
    return horizon == null || shares.length == 1
        ? 0
        : Math.max(0, Math.min(shares.length - 1, horizon.spanAt(time) - firstSpan));
  }

  /** The impressions that these shares of some matches come to, between two times. */
  public double of(WeekCurve matches, long from, long until) {
    double sum = 0;
    long start = from;
    for (int i = indexAt(from); start < until; i++) {
      long end =
          horizon == null || i == shares.length - 1
              ? until
              : Math.min(until, horizon.endOf(firstSpan + i));
      sum += shares[i] * matches.between(start, end);
      start = end;
    }
    return sum;
  }

  void write(ByteWriter out) {
    out.varLong(firstSpan).varLong(shares.length).fixedFloats(shares);
  }

  static SpanShares read(ByteReader in, Horizon horizon) {
    SpanShares read = new SpanShares(horizon, in.varInt(), new float[in.length()]);
    in.fixedFloats(read.shares);
    return read;
  }
}
