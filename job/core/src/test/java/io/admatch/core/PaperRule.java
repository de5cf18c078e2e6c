package io.admatch.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Section 3 of the paper, word for word: scan the machines, and find the interval at each. */
final class PaperRule {
  static final class Machine {
    final Advertiser advertiser;
    final double offset;
    Integer interval;

    Machine(Advertiser advertiser, double offset) {
      this.advertiser = advertiser;
      this.offset = offset;
    }
  }

  final List<Machine> machines = new ArrayList<>();
  private final double c;

  PaperRule(List<Advertiser> fastestFirst, Instance instance, double c, long seed)
      throws Exception {
    this.c = c;
    for (Advertiser advertiser : fastestFirst) {
      String text =
          String.join("\n", "" + seed, instance.segment(), "" + instance.start(), advertiser.id());
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      SplittableRandom splitMix = new SplittableRandom(new BigInteger(digest, 0, 8).longValue());
      for (int slot = 0; slot < advertiser.capacity(); slot++) {
        machines.add(new Machine(advertiser, ((splitMix.nextLong() >>> 11) + 1) / Math.pow(2, 53)));
      }
    }
  }

  double end(int k, Machine machine) {
    return StrictMath.pow(c, k + machine.offset);
  }

  Advertiser choose(double w) {
    for (int i = 0; w > 0 && i < machines.size(); i++) {
      Machine machine = machines.get(i);
      int k = (int) (StrictMath.log(w) / StrictMath.log(c) - machine.offset) - 3;
      while (!(end(k, machine) < w && w <= end(k + 1, machine))) {
        k++;
      }
      if (machine.interval == null || machine.interval < k) {
        machine.interval = k;
        return machine.advertiser;
      }
    }
    return null;
  }
}
