package io.admatch.core;

import static java.util.stream.Collectors.toSet;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jgrapht.alg.matching.MaximumWeightBipartiteMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

/** The optimum by a library's matching, with a vertex for each slot. */
final class Solver {
  private Solver() {}

  static double bestYield(
      List<Advertiser> roster, List<Offer> offers, BiPredicate<Advertiser, Offer> isEligible) {
    var graph = new SimpleWeightedGraph<String, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    Set<String> impressions = offers.stream().map(Offer::id).collect(toSet());
    impressions.forEach(graph::addVertex);
    Set<String> slots = new HashSet<>();
    for (Advertiser advertiser : roster) {
      for (int i = 0; i < advertiser.capacity(); i++) {
        String slot = advertiser.id() + "/" + i;
        slots.add(slot);
        graph.addVertex(slot);
        for (Offer offer : offers) {
          double gain = MarketScenario.worth(advertiser, offer) - offer.price();
          if (gain > 0 && isEligible.test(advertiser, offer)) {
            graph.setEdgeWeight(graph.addEdge(slot, offer.id()), gain);
          }
        }
      }
    }
    return offers.stream().mapToDouble(Offer::price).sum()
        + new MaximumWeightBipartiteMatching<>(graph, slots, impressions).getMatching().getWeight();
  }
}
