package io.admatch.formats.internal.files;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.readers.FileFormat;
import io.admatch.formats.internal.readers.RowFiles;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.readers.Wanted;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A file that can be read more than once.
 *
 * @param name what the user calls it
 * @param isCopy whether it is a temporary copy of a pipe
 */
public record DataFile(String name, Path path, boolean isCopy) implements Closeable {

  /** Resolves a file, a folder of files in name order, or {@code -} for standard input. */
  static List<DataFile> resolve(Path given) {
    try {
      if (given.toString().equals("-")) {
        return List.of(copyOf("standard input", System.in));
      }
      if (Files.isDirectory(given)) {
        try (Stream<Path> tree = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
          return tree.filter(path -> Files.isRegularFile(path) && isData(given.relativize(path)))
              .sorted(Comparator.comparing(DataFile::naturalOrder))
              .map(path -> new DataFile(path.toString(), path, false))
              .toList();
        }
      }
      if (Files.isRegularFile(given)) {
        return List.of(new DataFile(given.toString(), given, false));
      }
      try (InputStream pipe = Files.newInputStream(given)) {
        return List.of(copyOf(given.toString(), pipe));
      }
    } catch (IOException e) {
      throw UnusableInputException.about(given, e);
    }
  }

  /** Skips hidden files, and markers such as {@code _SUCCESS} that exporters leave. */
  private static boolean isData(Path relative) {
    for (Path part : relative) {
      if (part.toString().startsWith(".") || part.toString().startsWith("_")) {
        return false;
      }
    }
    return true;
  }

  /** Puts {@code part-2} before {@code part-10}. */
  private static String naturalOrder(Path path) {
    return Pattern.compile("\\d+")
        .matcher(path.toString())
        .replaceAll(digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + "$0");
  }

  private static DataFile copyOf(String name, InputStream in) throws IOException {
    Path copy = Files.createTempFile("admatch-", ".input");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return new DataFile(name, copy, true);
  }

  /** Opens the file, and checks that it has the required fields unless it is empty. */
  RowReader open(FileFormat format, Wanted wanted) throws IOException {
    RowReader reader = RowFiles.open(this, format, wanted);
    for (FieldPath field : wanted.required()) {
      if (!reader.columns().isEmpty() && !reader.has(field)) {
        reader.close();
        throw new UnusableInputException(
            "%s: no column %s; %s. See --field, --segment and --no-header"
                .formatted(name, Texts.quote(field), describeColumns(reader)));
      }
    }
    return reader;
  }

  static String describeColumns(RowReader reader) {
    return "the columns found are "
        + reader.columns().stream().limit(30).map(Texts::quote).collect(joining(", "));
  }

  /** Names the place and cause of a fault in the reader's current row. */
  String describe(RowReader reader, BadRecordException fault) {
    int column = fault.field() == null ? 0 : reader.columnOf(fault.field());
    return "%s, line %d%s: %s"
        .formatted(
            name, reader.line(), column == 0 ? "" : ", column " + column, fault.getMessage());
  }

  @Override
  public void close() throws IOException {
    if (isCopy) {
      Files.deleteIfExists(path);
    }
  }
}
