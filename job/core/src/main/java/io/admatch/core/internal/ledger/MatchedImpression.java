package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An impression in the form in which the optimum and the samples keep it: its weight, its price and
 * the orders that it matches. Flights and pauses are ignored. It is immutable.
 */
public final class MatchedImpression {
  private static final int LONGEST_STEP = 255;

  public final double weight;
  public final double price;

  /**
   * The numbers of the orders that match the impression, or null for all orders.
   *
   * <p>The form is a bit set without its empty bytes. It consists of pairs: how many bytes to
   * advance, and the byte that is there. So it takes at most two bytes for each match, and two bits
   * for each order. Saved state holds this form.
   */
  public final byte @Nullable [] orders;

  /** A weight for each matching order, by rising number; null if all share {@link #weight}. */
  public final double @Nullable [] weights;

  public MatchedImpression(
      double weight, double price, byte @Nullable [] orders, double @Nullable [] weights) {
    this.weight = weight;
    this.price = price;
    this.orders = orders;
    this.weights = weights;
  }

  /** The weight for the order at this index among the matching orders. */
  public double weightAt(int index) {
    return weights == null ? weight : weights[index];
  }

  /**
   * Packs the first {@code count} of some rising order numbers into the form of {@link #orders}.
   */
  public static byte[] pack(int[] numbers, int count) {
    int last = count == 0 ? 0 : numbers[count - 1] / Byte.SIZE;
    byte[] packed = new byte[2 * (Math.min(count, last + 1) + last / LONGEST_STEP)];
    int length = 0;
    for (int i = 0, at = 0; i < count; i++) {
      int place = numbers[i] / Byte.SIZE;
      while (length == 0 || at < place) {
        int step = Math.min(LONGEST_STEP, place - at);
        packed[length] = (byte) step;
        length += 2;
        at += step;
      }
      packed[length - 1] |= (byte) (1 << (numbers[i] % Byte.SIZE));
    }
    return length == packed.length ? packed : Arrays.copyOf(packed, length);
  }

  /**
   * Writes the numbers of the matching orders into an array, and returns how many there are.
   *
   * @param all how many orders there were when the impression was matched
   */
  public int unpack(int all, int[] numbers) {
    int count = 0;
    if (orders == null) {
      for (; count < all; count++) {
        numbers[count] = count;
      }
      return count;
    }
    for (int i = 0, first = 0; i < orders.length; i += 2) {
      first += Byte.SIZE * (orders[i] & 0xFF);
      for (int bits = orders[i + 1] & 0xFF; bits != 0; bits &= bits - 1) {
        numbers[count++] = first + Integer.numberOfTrailingZeros(bits);
      }
    }
    return count;
  }

  /** The weight for an order, or a negative number if it may not have the impression. */
  double weightFor(int number) {
    if (orders == null) {
      return weight;
    }
    int place = number / Byte.SIZE;
    int bit = 1 << (number % Byte.SIZE);
    for (int i = 0, at = 0, before = 0; i < orders.length; i += 2) {
      at += orders[i] & 0xFF;
      int bits = orders[i + 1] & 0xFF;
      if (at >= place) {
        return at > place || (bits & bit) == 0
            ? -1
            : weights == null ? weight : weights[before + Integer.bitCount(bits & (bit - 1))];
      }
      before += Integer.bitCount(bits);
    }
    return -1;
  }

  /**
   * Returns this impression as it matches after more orders have joined. Its tags and candidates
   * were not kept, so it matches only the joiners without targeting, and none if it had candidates.
   */
  public MatchedImpression afterJoins(Joiners joiners) {
    if (weights != null || joiners.untargeted.length == (orders == null ? joiners.count : 0)) {
      return this;
    }
    int[] numbers = new int[joiners.known + joiners.untargeted.length];
    int count = unpack(joiners.known, numbers);
    System.arraycopy(joiners.untargeted, 0, numbers, count, joiners.untargeted.length);
    return new MatchedImpression(
        weight, price, pack(numbers, count + joiners.untargeted.length), null);
  }

  /**
   * The orders that joined the instance after the first {@code known}, with their present terms.
   */
  public static final class Joiners {
    private final int known;
    private final int count;
    private final int[] untargeted;
    private final long slots;

    public Joiners(Orders orders, int known) {
      this.known = known;
      this.count = orders.size() - known;
      this.untargeted =
          IntStream.range(known, orders.size())
              .filter(number -> orders.get(number).targeting().isEmpty())
              .toArray();
      this.slots =
          IntStream.of(untargeted).mapToLong(number -> orders.get(number).capacity()).sum();
    }

    /** The slots of the joiners without targeting, which alone may have an earlier impression. */
    public long untargetedSlots() {
      return slots;
    }
  }
}
