package io.admatch.core.internal.reservation.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.Targeting;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SampleIndexTest {
  private static final List<String> TARGETINGS =
      List.of("", "a", "a=1", "a=1|2 & b=0", "a!=1", "b & a!=0|2", "c=1", "ab=1");

  @Property(tries = 100, seed = "1")
  void aSampledImpressionMatchesTheOrdersThatTheImpressionDid(@ForAll long seed) {
    Random random = new Random(seed);
    MatchCounter counter = new MatchCounter();
    TARGETINGS.forEach(text -> counter.add("order " + text, Targeting.parse(text)));
    SampleIndex index = new SampleIndex();
    List<BitSet> expected = new ArrayList<>();
    for (int row = 0; row < 20; row++) {
      Map<String, List<String>> tags = new HashMap<>();
      for (String key : List.of("a", "b")) {
        tags.put(key, random.ints(random.nextInt(3), 0, 3).mapToObj(String::valueOf).toList());
      }
      Map<String, Double> candidates =
          random.nextBoolean() ? null : Map.of("order " + TARGETINGS.get(random.nextInt(4)), 1.0);
      Offer offer = new Offer("i", 0, 1, null, tags, candidates);
      index.add(SampledImpression.of(offer, 0));
      expected.add((BitSet) counter.matching(offer).clone());
    }

    for (String text : TARGETINGS) {
      assertThat(index.rowsMatching("order " + text, Targeting.parse(text)))
          .as(text)
          .containsExactly(
              IntStream.range(0, 20)
                  .filter(row -> expected.get(row).get(TARGETINGS.indexOf(text)))
                  .toArray());
    }
  }
}
