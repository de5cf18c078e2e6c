package io.admatch.testing;

import java.util.Arrays;
import java.util.Random;

/** Damages a record in one of the ways that networks and buggy producers do. */
public final class Mutations {
  private Mutations() {}

  public static byte[] of(byte[] good, Random random) {
    int at = random.nextInt(good.length);
    byte[] head = Arrays.copyOf(good, at);
    byte[] tail = Arrays.copyOfRange(good, at + 1, good.length);
    byte[] noise = new byte[1 + random.nextInt(40)];
    random.nextBytes(noise);
    long[] lengths = {-1, Integer.MIN_VALUE, 1 << 29, Integer.MAX_VALUE - 8, Long.MAX_VALUE};
    return switch (random.nextInt(7)) {
      case 0 -> head;
      case 1 -> noise;
      case 2 -> new Wire().raw(good).raw(noise).bytes();
      case 3 -> new Wire().raw(head).raw(tail).bytes();
      case 4 -> new Wire().raw(head).number(lengths[random.nextInt(5)]).raw(tail).bytes();
      case 5 -> new Wire().raw(head).raw(new byte[] {'"'}).raw(tail).bytes();
      default -> new Wire().raw(head).raw(Arrays.copyOf(noise, 1)).raw(tail).bytes();
    };
  }
}
