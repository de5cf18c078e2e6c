package io.admatch.pipeline.internal.allocate;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One segment's ids, for deduplication outside Flink. */
final class SeenIdsInMemory implements Deduplicator.Store {
  private final Map<String, Long> ids = new HashMap<>();
  private long @Nullable [] clock;

  @Override
  public @Nullable Long since(String id) {
    return ids.get(id);
  }

  @Override
  public void put(String id, long since) {
    ids.put(id, since);
  }

  @Override
  public void removeBefore(long time) {
    ids.values().removeIf(since -> since < time);
  }

  @Override
  public long @Nullable [] clock() {
    return clock;
  }

  @Override
  public void setClock(long[] numbers) {
    clock = numbers;
  }

  @Override
  public void clear() {
    ids.clear();
    clock = null;
  }
}
