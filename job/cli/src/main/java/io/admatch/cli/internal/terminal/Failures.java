package io.admatch.cli.internal.terminal;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.nio.file.FileSystemException;
import org.apache.flink.util.SerializedThrowable;

/** Turns an exception into a one-line message for the user. */
public final class Failures {
  static final String OUT_OF_MEMORY = "out of memory; give Java more, as in JAVA_OPTS=-Xmx8g";

  private Failures() {}

  /** Finds admatch's own exception under Flink's wrappers, or else the root cause. */
  public static Throwable causeToReport(Throwable error) {
    Throwable cause = error;
    while (true) {
      if (cause instanceof SerializedThrowable serialized) {
        cause = serialized.deserializeError(Failures.class.getClassLoader());
      }
      Throwable deeper = cause.getCause();
      if (isOurs(cause) || deeper == null) {
        return cause;
      }
      cause = deeper;
    }
  }

  public static String describe(Throwable cause) {
    if (isOurs(cause) || (cause instanceof FileSystemException file && file.getReason() != null)) {
      return String.valueOf(cause.getMessage());
    }
    if (cause instanceof OutOfMemoryError) {
      return OUT_OF_MEMORY;
    }
    return "%s: %s (--verbose shows more)"
        .formatted(cause.getClass().getSimpleName(), Texts.firstLine(cause));
  }

  private static boolean isOurs(Throwable cause) {
    return cause instanceof UnusableInputException || cause instanceof ServiceException;
  }
}
