package io.admatch.pipeline.internal.compat;

import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Does an operator's deferred work as soon as its task runs out of input.
 *
 * <p>Flink has no callback for that. But a task polls its input once between a mail and the next
 * mail that this one posts, so if no input came between two such looks, none is queued.
 */
public final class WhenIdle {
  /** A look costs about as much as a record, so in a longer burst a timer spaces them out. */
  private static final int LOOKS_WITHOUT_A_PAUSE = 16;

  private static final long LONGEST_PAUSE_MILLIS = 32;

  private final MailboxExecutor mailbox;
  private final ProcessingTimeService clock;
  private final SupplierWithException<Boolean, Exception> work;
  private final ThrowingRunnable<Exception> look = this::look;

  private boolean isWatching;
  private boolean hasHadInput;
  private int busyLooks;
  private long pauseMillis;

  /**
   * Creates it for an operator that is being opened.
   *
   * @param work does a short part of what waits, and returns whether that was all
   */
  public WhenIdle(
      AbstractStreamOperator<?> operator, SupplierWithException<Boolean, Exception> work) {
    this.mailbox =
        operator
            .getContainingTask()
            .getMailboxExecutorFactory()
            .createExecutor(operator.getOperatorConfig().getChainIndex());
    this.clock = operator.getProcessingTimeService();
    this.work = work;
  }

  /** To be called for each record or watermark. */
  public void hadInput() {
    hasHadInput = true;
    if (!isWatching) {
      isWatching = true;
      lookAfterNextPoll();
    }
  }

  private void lookAfterNextPoll() {
    mailbox.execute(look, "look for idleness");
  }

  private void look() throws Exception {
    if (!hasHadInput) {
      busyLooks = 0;
      // Not at once, since a task under back-pressure looks idle many times a second. But faster
      // than it grows, or short bursts would keep the pause of a past backlog.
      pauseMillis /= 4;
      isWatching = !work.get();
      if (isWatching) {
        lookAfterNextPoll();
      }
    } else if (busyLooks < LOOKS_WITHOUT_A_PAUSE) {
      busyLooks++;
      startAfresh();
    } else {
      var unused =
          clock.registerTimer(clock.getCurrentProcessingTime() + pauseMillis, due -> startAfresh());
      pauseMillis = Math.min(2 * pauseMillis + 1, LONGEST_PAUSE_MILLIS);
    }
  }

  private void startAfresh() {
    hasHadInput = false;
    lookAfterNextPoll();
  }
}
