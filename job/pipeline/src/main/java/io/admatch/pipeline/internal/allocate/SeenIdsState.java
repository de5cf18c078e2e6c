package io.admatch.pipeline.internal.allocate;

import java.io.IOException;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.jspecify.annotations.Nullable;

/** The ids that the current segment has had, in managed keyed state. */
final class SeenIdsState implements Deduplicator.Store {
  private final MapState<String, Long> ids;
  private final ValueState<long[]> clock;

  SeenIdsState(RuntimeContext context) {
    ids =
        context.getMapState(
            new MapStateDescriptor<>(
                "seen-ids", StringSerializer.INSTANCE, LongSerializer.INSTANCE));
    clock =
        context.getState(
            new ValueStateDescriptor<>("seen-clock", LongPrimitiveArraySerializer.INSTANCE));
  }

  @Override
  public @Nullable Long since(String id) throws Exception {
    return ids.get(id);
  }

  @Override
  public void put(String id, long since) throws Exception {
    ids.put(id, since);
  }

  @Override
  public void removeBefore(long time) throws Exception {
    for (var each = ids.iterator(); each.hasNext(); ) {
      if (each.next().getValue() < time) {
        each.remove();
      }
    }
  }

  @Override
  public long @Nullable [] clock() throws IOException {
    return clock.value();
  }

  @Override
  public void setClock(long[] numbers) throws IOException {
    clock.update(numbers);
  }

  @Override
  public void clear() {
    ids.clear();
    clock.clear();
  }
}
