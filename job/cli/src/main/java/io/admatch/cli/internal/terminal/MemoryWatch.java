package io.admatch.cli.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Ends the process with a clear message when the heap is used up. Catching OutOfMemoryError is not
 * enough: it may strike one of Flink's or Kafka's threads, for which the command then waits for
 * ever, or the JVM may collect garbage without end and never throw it.
 *
 * <p>The JVM's own ExitOnOutOfMemoryError would miss the second case. It would also end a command
 * that only met a damaged file, for which a library asked for an absurd amount at once.
 *
 * <p>The watch allocates next to nothing once it has begun, so it goes on in a full heap.
 */
public final class MemoryWatch {
  private static final long BETWEEN_LOOKS_MILLIS = 200;

  /** The parallel collector can fill about 85% of the heap with live objects. */
  private static final double FULL_SHARE = 0.7;

  // The garbage collector counts as thrashing if its pauses take 95% of the time for 15 seconds.
  private static final double THRASHING_SHARE = 0.95;
  private static final long THRASHING_MILLIS = 15_000;

  private static final Duration LONGEST_CLEANUP = Duration.ofSeconds(10);

  private final Runtime process = Runtime.getRuntime();
  private final ReferenceQueue<Object> cleared = new ReferenceQueue<>();
  private final byte[] message = ("admatch: " + Failures.OUT_OF_MEMORY + "\n").getBytes(UTF_8);
  private final FileOutputStream standardError = new FileOutputStream(FileDescriptor.err);
  private final Thread cleanUpAndExit;
  private final int status;

  /**
   * Memory that is released before the exit, so that the shutdown hooks can delete temporary files.
   */
  @SuppressWarnings("unused") // The array only occupies memory.
  private byte @Nullable [] reserve = new byte[2 << 20];

  private MemoryWatch(int status) {
    this.status = status;
    this.cleanUpAndExit = new Thread(() -> process.exit(status), "admatch exit");
  }

  /** Starts watching this process, which will end with the given exit status if need be. */
  public static void start(int status) {
    Thread thread = new Thread(() -> new MemoryWatch(status).watch(), "admatch memory watch");
    thread.setDaemon(true);
    thread.start();
  }

  private void watch() {
    Thread.setDefaultUncaughtExceptionHandler(this::printUnlessOutOfMemory);
    // A bean named "... Cycles" times a concurrent collector's whole cycles, which are not pauses.
    GarbageCollectorMXBean[] collectors =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .toArray(GarbageCollectorMXBean[]::new);
    // The JVM clears every soft reference before it throws OutOfMemoryError, in any thread.
    SoftReference<Object> canary = new SoftReference<>(new Object(), cleared);
    long since = millis();
    long pausesBefore = 0;
    try {
      while (true) {
        // Reading the canary keeps the JVM from clearing it for its age.
        boolean ranOut = canary.get() == null || cleared.remove(BETWEEN_LOOKS_MILLIS) != null;
        long pauses = pauseMillis(collectors);
        long elapsed = millis() - since;
        boolean thrashes = (double) (pauses - pausesBefore) >= THRASHING_SHARE * (double) elapsed;
        if ((ranOut || (thrashes && elapsed >= THRASHING_MILLIS)) && isFull()) {
          break;
        }
        if (ranOut) {
          canary = new SoftReference<>(new Object(), cleared);
        }
        if (!thrashes) {
          since = millis();
          pausesBefore = pauses;
        }
      }
    } catch (OutOfMemoryError noRoomForAnotherCanary) {
      // The heap has no room even for a new canary, so it is full.
    } catch (InterruptedException e) {
      return;
    }
    endProcess();
  }

  /** A thread that dies of the full heap would otherwise print beside the watch's own message. */
  private void printUnlessOutOfMemory(Thread thread, Throwable failure) {
    if (!(failure instanceof OutOfMemoryError && isFull())) {
      System.err.print("Exception in thread \"" + thread.getName() + "\" ");
      failure.printStackTrace(System.err);
    }
  }

  private static long millis() {
    return System.nanoTime() / 1_000_000;
  }

  private static long pauseMillis(GarbageCollectorMXBean[] collectors) {
    long sum = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      sum += collector.getCollectionTime();
    }
    return sum;
  }

  private boolean isFull() {
    return (double) (process.totalMemory() - process.freeMemory())
        > FULL_SHARE * (double) process.maxMemory();
  }

  private void endProcess() {
    reserve = null;
    // Closing standard error silences the stack traces of the threads that fail next.
    try (standardError) {
      standardError.write(message);
    } catch (IOException nobodyListens) {
      // The exit status still shows the failure.
    } finally {
      try {
        cleanUpAndExit.start();
        long deadline = System.nanoTime() + LONGEST_CLEANUP.toNanos();
        while (System.nanoTime() - deadline < 0) {
          LockSupport.parkNanos(deadline - System.nanoTime());
        }
      } finally {
        process.halt(status);
      }
    }
  }
}
