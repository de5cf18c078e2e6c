package io.admatch.cli.internal.terminal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jline.utils.Signals;

/**
 * Turns the first Ctrl-C or SIGTERM into a request to stop, and lets a second one end the process.
 * A shutdown hook would not do: it would race with those by which Flink deletes its working files.
 */
public final class StopSignal implements AutoCloseable {
  private final CompletableFuture<Void> requested = new CompletableFuture<>();
  private final Map<String, Object> earlierHandlers = new HashMap<>();

  public StopSignal() {
    for (String signal : List.of("INT", "TERM")) {
      earlierHandlers.put(signal, Signals.register(signal, this::received));
    }
  }

  private void received() {
    if (!requested.complete(null)) {
      System.exit(1);
    }
  }

  public boolean isRequested() {
    return requested.isDone();
  }

  public void await() {
    requested.join();
  }

  @Override
  public void close() {
    earlierHandlers.forEach(Signals::unregister);
  }
}
