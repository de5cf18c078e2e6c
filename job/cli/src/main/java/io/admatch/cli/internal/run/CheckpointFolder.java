package io.admatch.cli.internal.run;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;

/**
 * The {@code --checkpoint-dir} of the {@code run} command. It is locked, so that only one process
 * at a time keeps its state there.
 */
final class CheckpointFolder implements Closeable {
  private static final String METADATA = "_metadata";

  private final Path folder;
  private final FileChannel lock;

  CheckpointFolder(String name) throws IOException {
    if (name.matches("(?!file:)[a-zA-Z][\\w+.-]+:/.*")) {
      throw new UnusableInputException("--checkpoint-dir must be a local folder for run");
    }
    folder = Path.of(name.replaceFirst("^file:/+", "/")).toAbsolutePath();
    try {
      Files.createDirectories(folder);
      lock =
          FileChannel.open(
              folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw UnusableInputException.about(folder, e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new UnusableInputException(folder + " is in use by another admatch run");
    }
  }

  String uri() {
    return "file:" + folder;
  }

  /**
   * The newest checkpoint or savepoint. Flink writes the metadata file last and atomically, and
   * carries the numbering on across restores.
   */
  Optional<Path> latest() throws IOException {
    TreeMap<Long, Path> byNumber = new TreeMap<>();
    try (Stream<Path> files =
        Files.find(folder, 3, (path, attributes) -> path.endsWith(METADATA))) {
      for (Path metadata : files.toList()) {
        byNumber.put(numberOf(metadata), requireNonNull(metadata.getParent()));
      }
    }
    return Optional.ofNullable(byNumber.lastEntry()).map(Map.Entry::getValue);
  }

  private static long numberOf(Path metadata) {
    try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(metadata)))) {
      ClassLoader loader = CheckpointFolder.class.getClassLoader();
      return Checkpoints.loadCheckpointMetadata(in, loader, "file:" + metadata.getParent())
          .getCheckpointId();
    } catch (IOException | RuntimeException e) {
      // Falling back on an older checkpoint would repeat output that this one has committed.
      throw new UnusableInputException(metadata + " is damaged: " + Texts.firstLine(e));
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
