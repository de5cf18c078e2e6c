package io.admatch.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A folder whose files appear together once all are complete. Until then earlier results stay as
 * they are, so a failed run leaves nothing that could be billed from.
 */
public final class OutputFolder implements Closeable {
  private final Path folder;
  private final Map<Path, Path> drafts = new LinkedHashMap<>();

  /** Refuses at once if one of the named files exists and may not be replaced. */
  public OutputFolder(Path folder, List<String> names, boolean overwrite) {
    this.folder = folder;
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new UnusableInputException(folder + " is not a folder");
    }
    for (String name : names) {
      if (!overwrite && Files.exists(folder.resolve(name))) {
        throw new UnusableInputException(
            folder.resolve(name) + " exists; add --overwrite, or choose another --out");
      }
    }
  }

  public OutputStream create(String name) {
    Path target = folder.resolve(name);
    Path draft = target.resolveSibling("." + target.getFileName() + ".partial");
    // Deletes the draft if the command is interrupted. This is registered before the file is
    // created, so that no signal can come in between.
    draft.toFile().deleteOnExit();
    try {
      Files.createDirectories(target.toAbsolutePath().getParent());
      OutputStream out =
          new BufferedOutputStream(new NamedOutput(Files.newOutputStream(draft), target), 1 << 16);
      drafts.put(draft, target);
      return out;
    } catch (IOException e) {
      throw UnusableInputException.about(target, e);
    }
  }

  public void write(String name, String text) throws IOException {
    try (OutputStream out = create(name)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Renames the drafts to their final names. Their streams must have been closed. */
  public void commit() throws IOException {
    for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
      Files.move(draft.getKey(), draft.getValue(), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    for (Path draft : drafts.keySet()) {
      Files.deleteIfExists(draft);
    }
  }
}
