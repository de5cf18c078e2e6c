package io.admatch.formats.internal.values;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * An output stream whose errors name its file, because Java reports a full disk without saying
 * where.
 */
public final class NamedOutput extends OutputStream {
  private interface Step {
    void take() throws IOException;
  }

  private final OutputStream out;
  private final Path name;

  /**
   * Wraps a stream.
   *
   * @param name the file to name in errors; for a temporary file, the path that it will be renamed
   *     to
   */
  public NamedOutput(OutputStream out, Path name) {
    this.out = out;
    this.name = name;
  }

  /** Creates or replaces a file. The stream has no buffer. */
  public static NamedOutput to(Path file) throws IOException {
    return new NamedOutput(Files.newOutputStream(file), file);
  }

  private void withFileName(Step step) throws FileSystemException {
    try {
      step.take();
    } catch (IOException e) {
      throw new FileSystemException(name.toString(), null, Texts.firstLine(e));
    }
  }

  @Override
  public void write(int oneByte) throws IOException {
    withFileName(() -> out.write(oneByte));
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    withFileName(() -> out.write(bytes, from, length));
  }

  @Override
  public void flush() throws IOException {
    withFileName(out::flush);
  }

  @Override
  public void close() throws IOException {
    withFileName(out::close);
  }
}
