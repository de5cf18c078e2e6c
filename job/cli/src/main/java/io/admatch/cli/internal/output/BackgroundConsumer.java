package io.admatch.cli.internal.output;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Hands items to a consumer on a thread of its own, in order and in batches. */
final class BackgroundConsumer<T> implements AutoCloseable {
  private static final int BATCH = 4096;
  private static final int MOST_WAITING = 8;

  private final Consumer<T> consumer;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
  private List<T> batch = new ArrayList<>();
  private int size;

  BackgroundConsumer(Consumer<T> consumer) {
    this.consumer = consumer;
  }

  /**
   * Queues an item, and may throw a failure that the consumer had with an earlier one.
   *
   * @param weight the item's size, where a small item is 1, so that batches take similar memory
   */
  void add(T item, int weight) {
    batch.add(item);
    size += weight;
    if (size >= BATCH) {
      send(MOST_WAITING);
    }
  }

  /** Returns once the consumer has had everything. */
  void flush() {
    send(0);
  }

  private void send(int leftWaiting) {
    List<T> items = batch;
    batch = new ArrayList<>();
    size = 0;
    waiting.add(CompletableFuture.runAsync(() -> items.forEach(consumer), thread));
    while (waiting.size() > leftWaiting) {
      waiting.remove().join();
    }
  }

  /**
   * Waits for the batches already sent, ignoring their failures, and drops the items not yet sent.
   */
  @Override
  public void close() {
    waiting.forEach(sent -> sent.exceptionally(failure -> null).join());
    thread.shutdown();
  }
}
