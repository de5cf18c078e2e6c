package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.ledger.MatchedImpression;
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
final class MatchFormat {
  private MatchFormat() {}

  static void write(MatchedImpression match, ByteWriter out) {
    out.real(match.weight).real(match.price).flag(match.orders != null);
    if (match.orders != null) {
      out.bytes(match.orders);
    }
    out.flag(match.weights != null);
    if (match.weights != null) {
      out.reals(match.weights);
    }
  }

  static MatchedImpression read(ByteReader in) {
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
