package io.admatch.rig;

import io.admatch.cli.internal.run.LiveRun;
import io.admatch.cli.internal.run.RunCounters;
import io.admatch.pipeline.internal.live.LiveOptions;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/** {@code admatch run} in this JVM, until it is closed. */
public final class Running implements AutoCloseable {
  private final AtomicBoolean stop = new AtomicBoolean();
  private final StringWriter notices = new StringWriter();
  private final FutureTask<RunCounters> run;

  public Running(Object... flags) {
    LiveOptions options = Ran.liveOptions(flags);
    LiveRun job = new LiveRun(options, new PrintWriter(notices));
    run = new FutureTask<>(() -> job.run(stop::get, 0));
    new Thread(run, "admatch run").start();
  }

  /** What the command has printed to standard error so far. */
  public String notices() {
    return notices.toString();
  }

  /** Stops with a savepoint, and throws whatever the job failed with. */
  @Override
  public void close() throws ExecutionException, InterruptedException, TimeoutException {
    stop.set(true);
    run.get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
