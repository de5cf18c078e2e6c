package io.admatch.core.internal.ledger;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.BitSet;
import java.util.stream.LongStream;

/**
 * The byte format of a {@link MatchedImpression}.
 *
 * <pre>
 * weight, price
 * whether it names orders; if so, their numbers as {@link MatchedImpression#orders} has them
 * whether they have weights of their own; if so, the weights
 * </pre>
 *
 * Format 2 has the orders as the words of a bit set.
 */
public final class MatchedImpressionFormat {
  private MatchedImpressionFormat() {}

  public static void write(MatchedImpression impression, ByteWriter out) {
    out.real(impression.weight).real(impression.price).flag(impression.orders != null);
    if (impression.orders != null) {
      out.bytes(impression.orders);
    }
    out.flag(impression.weights != null);
    if (impression.weights != null) {
      out.reals(impression.weights);
    }
  }

  public static MatchedImpression read(ByteReader in) {
    double weight = in.real();
    double price = in.real();
    byte[] orders = !in.flag() ? null : in.version() < 3 ? readWords(in) : in.bytes();
    return new MatchedImpression(weight, price, orders, in.flag() ? in.reals() : null);
  }

  private static byte[] readWords(ByteReader in) {
    int[] numbers =
        BitSet.valueOf(LongStream.generate(in::varLong).limit(in.length()).toArray()).stream()
            .toArray();
    return MatchedImpression.pack(numbers, numbers.length);
  }
}
