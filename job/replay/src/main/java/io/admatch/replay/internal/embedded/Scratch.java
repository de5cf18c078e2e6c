package io.admatch.replay.internal.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A temporary folder that goes away with all that is in it. */
public final class Scratch implements Closeable {
  private final Path folder;

  public Scratch() throws IOException {
    folder = Files.createTempDirectory("admatch-");
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
  }
}
