package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;

/**
 * Calls the Avro, Parquet and workbook libraries, and turns any failure into an {@link IOException}
 * with a message for the user.
 */
final class LibraryCalls {
  private LibraryCalls() {}

  /**
   * Runs a library call. Errors are caught as well as exceptions, because these libraries allocate
   * whatever size a file declares, and link a codec on first use.
   */
  static <T> T call(String kindOfFile, Callable<T> read) throws IOException {
    return call(
        read,
        cause -> "the %s is truncated, damaged or not supported: %s".formatted(kindOfFile, cause));
  }

  static <T> T call(Callable<T> read, UnaryOperator<String> describe) throws IOException {
    try {
      return read.call();
    } catch (Exception | OutOfMemoryError | StackOverflowError | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String reason =
          cause instanceof OutOfMemoryError
              ? "reading it needs more memory than Java has; if the file is sound, give Java more, as in JAVA_OPTS=-Xmx8g"
              : Texts.firstLine(cause);
      throw new IOException(describe.apply(reason), e);
    }
  }
}
