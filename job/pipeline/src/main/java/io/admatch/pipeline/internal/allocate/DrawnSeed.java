package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.MarketRules;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.LongSerializer;

/**
 * Keeps a seed that was drawn at random. Every submission of the job draws another, which would
 * decide a period differently that had opened since the last checkpoint.
 */
public final class DrawnSeed {
  private DrawnSeed() {}

  /**
   * Returns the rules to decide by, and sees to it that checkpoints have their seed if it is drawn.
   * A seed that the user gave is not kept, so leaving the option out again draws a new one.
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
