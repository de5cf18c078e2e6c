package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Points to the recommended settings when a publisher's roster runs with others that serve it
 * badly.
 */
public final class SettingsAdvice {
  private SettingsAdvice() {}

  /**
   * Returns one message that names every ill-suited setting, or nothing if there is none.
   *
   * @param rosters the orders of each segment
   * @param hasExchangePrices whether the traffic is known to have prices or candidates
   */
  public static Optional<String> on(
      MarketRules rules, Collection<List<Advertiser>> rosters, boolean hasExchangePrices) {
    List<Advertiser> orders = rosters.stream().flatMap(List::stream).toList();
    Policy policy = rules.strategy().policy();
    List<String> sentences = new ArrayList<>();
    if ((policy == Policy.DOUBLING || policy == Policy.ADAPTIVE)
        && (hasExchangePrices || !orders.stream().allMatch(RosterEntry::isPlain))) {
      sentences.add(
          "The policy %s was not made for prices, targeting or goals, and --policy planned usually earns more with them."
              .formatted(policy));
    }
    if (rules.optimum() == Optimum.Choice.EXACT
        && orders.stream().anyMatch(order -> order.reservation() != null)) {
      sentences.add("With reservations, --optimum exact makes the lift read too low.");
    }
    return sentences.isEmpty()
        ? Optional.empty()
        : Optional.of(
            String.join(" ", sentences)
                + " The file deploy/publisher.properties has the recommended settings, for --config.");
  }
}
