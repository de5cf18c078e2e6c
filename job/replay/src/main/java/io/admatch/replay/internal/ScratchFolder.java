package io.admatch.replay.internal;

import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.ShutdownHookUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A temporary folder that goes away with all that is in it, even if the process is interrupted. */
public final class ScratchFolder implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(ScratchFolder.class);

  private final Path folder;
  private final Thread hook;

  public ScratchFolder() {
    try {
      folder = Files.createTempDirectory("admatch-").toAbsolutePath();
    } catch (IOException e) {
      throw UnusableInputException.about(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
    hook = ShutdownHookUtil.addShutdownHook(this::deleteAtShutdown, folder.toString(), LOG);
  }

  public Path folder() {
    return folder;
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  /**
   * Deletes the folder while other threads may still write to it. A plain file takes the folder's
   * place until the JVM exits, so that they cannot create the folder again.
   */
  private void deleteAtShutdown() throws IOException {
    Path moved = Files.move(folder, folder.resolveSibling(folder.getFileName() + ".old"));
    try {
      Files.createFile(folder).toFile().deleteOnExit();
    } finally {
      FileUtils.deleteDirectory(moved.toFile());
    }
  }

  @Override
  public void close() throws IOException {
    // If the shutdown hook has run, the path is a plain file.
    if (Files.isDirectory(folder)) {
      FileUtils.deleteDirectory(folder.toFile());
    }
    ShutdownHookUtil.removeShutdownHook(hook, folder.toString(), LOG);
  }
}
