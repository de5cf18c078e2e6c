package io.admatch.core.internal.ledger;

import io.admatch.core.internal.targeting.TagIndex;
import io.admatch.core.internal.targeting.Targeting;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the accounts that an impression's tags and candidates allow. */
final class AccountMatcher {
  private final List<Account> accounts;
  private final @Nullable TagIndex tagIndex;
  private final Map<String, Account> byId = new HashMap<>();
  private final double[] weightByNumber;

  AccountMatcher(List<Account> accounts) {
    this.accounts = accounts;
    List<Targeting> targetings = accounts.stream().map(account -> account.targeting).toList();
    tagIndex = targetings.stream().allMatch(Targeting::isEmpty) ? null : new TagIndex(targetings);
    accounts.forEach(account -> byId.put(account.id, account));
    weightByNumber = new double[accounts.size()];
  }

  Match match(
      double weight,
      double price,
      Map<String, List<String>> tags,
      @Nullable Map<String, Double> candidates) {
    BitSet tagged = tagIndex == null ? null : tagIndex.matching(tags);
    if (candidates == null) {
      return new Match(weight, price, tagged == null ? null : tagged.toLongArray(), null);
    }
    BitSet included = new BitSet(accounts.size());
    candidates.forEach(
        (id, own) -> {
          Account account = byId.get(id);
          if (account != null && (tagged == null || tagged.get(account.number))) {
            included.set(account.number);
            weightByNumber[account.number] = own + 0.0;
          }
        });
    double[] weights = new double[included.cardinality()];
    for (int i = 0, number = -1; i < weights.length; i++) {
      number = included.nextSetBit(number + 1);
      weights[i] = weightByNumber[number];
    }
    return new Match(weight, price, included.toLongArray(), weights);
  }
}
