package io.admatch.cli.internal.terminal;

import io.admatch.formats.internal.values.Texts;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The process's standard output. It remembers why a write failed, which a PrintWriter hides. */
public final class StandardOutput extends FileOutputStream {
  private volatile @Nullable IOException failure;

  public StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    try {
      super.write(bytes, from, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /**
   * The reason why a write failed, if one did. A broken pipe does not count, since a reader such as
   * {@code head} leaves on purpose.
   */
  public Optional<String> writeFailure() {
    return Optional.ofNullable(failure)
        .map(Texts::firstLine)
        .filter(reason -> !reason.toLowerCase(Locale.ROOT).contains("pipe"));
  }
}
