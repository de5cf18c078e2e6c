package io.admatch.pipeline.internal.compat;

import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Runs deferred work as soon as an operator has no more input waiting.
 *
 * <p>Flink has no callback for that. This class uses only public interfaces, but relies on how a
 * task runs its mailbox: the task polls its input once between one mail and a mail that the first
 * one posts. So if no input came between two such checks, none is waiting. If a version of Flink
 * did not poll in between, the work would only run sooner than it needs to.
 */
public final class WhenIdle {
  /**
   * A check costs about as much as a record, so in a longer burst a timer spaces the checks out.
   */
  private static final int CHECKS_WITHOUT_A_PAUSE = 16;

  private static final long LONGEST_PAUSE_MILLIS = 32;

  /**
   * A backlog begins only after this long. The pause of a checkpoint or a garbage collection is
   * shorter, and batching after one would delay the decisions that follow it.
   */
  private static final long BACKLOG_AFTER_MILLIS = 500;

  private final MailboxExecutor mailbox;
  private final ProcessingTimeService clock;
  private final SupplierWithException<Boolean, Exception> work;
  private final ThrowingRunnable<Exception> check = this::check;

  private boolean isWatching;
  private boolean hasHadInput;
  private int busyChecks;
  private long pauseMillis;

  /** The recent time in which input was waiting, less the time in which it was not. */
  private long waitingMillis;

  private long checkedAt;

  /**
   * Creates a watcher that starts at the first input.
   *
   * @param work does a short part of the deferred work, and returns whether none is left
   */
  public WhenIdle(
      MailboxExecutor mailbox,
      ProcessingTimeService clock,
      SupplierWithException<Boolean, Exception> work) {
    this.mailbox = mailbox;
    this.clock = clock;
    this.work = work;
  }

  /** Call this for each record. */
  public void hadInput() {
    hasHadInput = true;
    if (!isWatching) {
      isWatching = true;
      checkAfterNextPoll();
    }
  }

  /** Whether input is waiting, and has been for most of the last half second or more. */
  public boolean isUnderBacklog() {
    return pauseMillis == LONGEST_PAUSE_MILLIS && waitingMillis >= BACKLOG_AFTER_MILLIS;
  }

  private void checkAfterNextPoll() {
    mailbox.execute(check, "check for idleness");
  }

  private void check() throws Exception {
    long now = clock.getCurrentProcessingTime();
    long change = pauseMillis == LONGEST_PAUSE_MILLIS ? now - checkedAt : checkedAt - now;
    waitingMillis = Math.max(0, Math.min(2 * BACKLOG_AFTER_MILLIS, waitingMillis + change));
    checkedAt = now;
    if (!hasHadInput) {
      busyChecks = 0;
      // The pause shrinks in steps, since a task under back-pressure looks idle many times a
      // second. It shrinks faster than it grows, or short bursts would keep the pause of a past
      // backlog.
      pauseMillis /= 4;
      isWatching = !work.get();
      if (isWatching) {
        checkAfterNextPoll();
      }
    } else if (busyChecks < CHECKS_WITHOUT_A_PAUSE) {
      busyChecks++;
      checkAgain();
    } else {
      var unused = clock.registerTimer(now + pauseMillis, due -> checkAgain());
      pauseMillis = Math.min(2 * pauseMillis + 1, LONGEST_PAUSE_MILLIS);
    }
  }

  private void checkAgain() {
    hasHadInput = false;
    checkAfterNextPoll();
  }
}
