package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import io.admatch.core.internal.targeting.TagIndex;
import io.admatch.core.internal.targeting.Targeting;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells each audience of its matches. A period knows only the orders that are active in it. */
final class AudienceIndex {
  private final TagIndex tags = new TagIndex();
  private final List<Audience> byNumber = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  AudienceIndex(Collection<Audience> audiences) {
    audiences.forEach(this::add);
  }

  void add(Audience audience) {
    tags.add(byNumber.size(), audience.targeting());
    numbers.put(audience.id, byNumber.size());
    byNumber.add(audience);
  }

  void retarget(Audience audience, Targeting before) {
    int number = requireNonNull(numbers.get(audience.id));
    tags.remove(number, before);
    tags.add(number, audience.targeting());
  }

  void match(Offer offer) {
    BitSet tagged = tags.matching(offer.tags());
    if (offer.candidateWeights() == null) {
      for (int number = tagged.nextSetBit(0); number >= 0; number = tagged.nextSetBit(number + 1)) {
        byNumber.get(number).match(offer.timestamp());
      }
      return;
    }
    for (String candidate : offer.candidateWeights().keySet()) {
      Integer number = numbers.get(candidate);
      if (number != null && tagged.get(number)) {
        byNumber.get(number).match(offer.timestamp());
      }
    }
  }
}
