package io.admatch.replay.internal;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A serializable reference to an object in this process. It lets in-process Flink tasks reach an
 * object that cannot or should not be serialized, such as a callback or a large roster.
 */
public final class LocalHandle<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;
  private static final Map<UUID, Object> TARGETS = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();

  public LocalHandle(T target) {
    TARGETS.put(id, target);
  }

  @SuppressWarnings("unchecked") // Only the constructor stores under this id.
  public T get() {
    return (T) requireNonNull(TARGETS.get(id), "a replay runs only in the process that started it");
  }

  @Override
  public void close() {
    TARGETS.remove(id);
  }
}
