package io.admatch.core.internal.reservation;

import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.TagIndex;
import io.admatch.core.internal.ledger.Targeting;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Counts each audience's matches. A period knows only the orders that are active in it. */
final class AudienceIndex {
  private final TagIndex tags = new TagIndex();
  private final Map<String, Integer> numbers = new HashMap<>();

  /** By number, since the audience last took them. */
  private long[] matches = {};

  /** Returns its number. */
  int add(String id, Targeting targeting, long matchesSoFar) {
    int number = numbers.size();
    numbers.put(id, number);
    tags.add(number, targeting);
    matches = number < matches.length ? matches : Arrays.copyOf(matches, 2 * number + 1);
    matches[number] = matchesSoFar;
    return number;
  }

  void retarget(int number, Targeting before, Targeting after) {
    tags.remove(number, before);
    tags.add(number, after);
    matches[number] = 0;
  }

  void match(Offer offer) {
    BitSet tagged = tags.matching(offer.tags());
    if (offer.candidateWeights() == null) {
      for (int number = tagged.nextSetBit(0); number >= 0; number = tagged.nextSetBit(number + 1)) {
        matches[number]++;
      }
      return;
    }
    for (String candidate : offer.candidateWeights().keySet()) {
      Integer number = numbers.get(candidate);
      if (number != null && tagged.get(number)) {
        matches[number]++;
      }
    }
  }

  long matches(int number) {
    return matches[number];
  }

  long takeMatches(int number) {
    long taken = matches[number];
    matches[number] = 0;
    return taken;
  }
}
