package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.MarketRules;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.LongSerializer;

/**
 * Keeps a random seed in operator state. Every submission of the job draws a new seed, which would
 * otherwise decide a period differently that had opened since the last checkpoint.
 */
public final class DrawnSeed {
  private DrawnSeed() {}

  /**
   * Returns the rules with the restored seed, if there is one, and stores the seed in use. A seed
   * that the user gave is not stored, so leaving the option out again draws a new one.
   */
  public static MarketRules restore(OperatorStateStore store, MarketRules rules, boolean isDrawn)
      throws Exception {
    ListState<Long> state =
        store.getUnionListState(new ListStateDescriptor<>("drawn-seed", LongSerializer.INSTANCE));
    Iterator<Long> saved = state.get().iterator();
    long seed = isDrawn && saved.hasNext() ? saved.next() : rules.strategy().seed();
    state.update(isDrawn ? List.of(seed) : List.of());
    return rules.withSeed(seed);
  }
}
