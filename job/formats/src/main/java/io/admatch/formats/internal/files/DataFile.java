package io.admatch.formats.internal.files;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * One input file, which can be read more than once. It may also be an entry of a zip archive, a
 * sheet of a workbook, or a copy of standard input.
 *
 * @param name the file's name in messages
 * @param folderFields the fields in its folders' names, such as {@code segment=sports/}
 * @param isCopy whether it is a temporary copy of a pipe, which {@link #close} deletes
 */
record DataFile(String name, ByteSource source, Map<String, String> folderFields, boolean isCopy)
    implements Closeable {
  /**
   * An API's answer has few fields beside its list of rows, such as a count and a link to the next
   * page.
   */
  private static final int MOST_FIELDS_OF_A_WRAPPER = 4;

  /**
   * Matches the manifests and checksums that exporters and query engines leave beside their data.
   */
  private static final Pattern SIDE_FILE =
      Pattern.compile(
          "(?i).*\\.(metadata|crc|md5|sha\\d+|manifest)|(.*[-_.])?manifest(\\.(json|csv|txt|checksum))?|.*\\$folder\\$");

  /**
   * Lists the files that a path stands for. The path may be a file, a folder, a zip archive, or
   * {@code -} for standard input. The files of a folder or archive are in name order.
   */
  static List<DataFile> resolve(Path given, List<String> sheets) {
    List<DataFile> files = new ArrayList<>();
    for (DataFile file : find(given)) {
      try {
        files.addAll(RowFiles.isArchive(file.source) ? file.entries() : file.parts(sheets));
      } catch (IOException e) {
        throw UnusableInputException.about(file.name, e);
      }
    }
    return files;
  }

  private static List<DataFile> find(Path given) {
    try {
      if (given.toString().equals("-")) {
        return List.of(copyOf("standard input", System.in));
      }
      if (Files.isDirectory(given)) {
        try (Stream<Path> tree = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
          return tree.filter(
                  path -> Files.isRegularFile(path) && isData(given.relativize(path).toString()))
              .sorted(Comparator.comparing(path -> naturalOrder(path.toString())))
              .map(DataFile::of)
              .toList();
        }
      }
      if (Files.isRegularFile(given)) {
        return List.of(of(given));
      }
      try (InputStream pipe = Files.newInputStream(given)) {
        return List.of(copyOf(given.toString(), pipe));
      }
    } catch (IOException e) {
      throw UnusableInputException.about(given, e);
    }
  }

  private static DataFile of(Path path) {
    return new DataFile(
        path.toString(), new ByteSource(path, null), FolderFields.of(path.toString()), false);
  }

  /** Each chosen sheet of a workbook counts as a file. */
  private List<DataFile> parts(List<String> sheets) throws IOException {
    return sheets.isEmpty() || !RowFiles.isWorkbook(source)
        ? List.of(this)
        : sheets.stream()
            .distinct()
            .map(
                sheet ->
                    new DataFile(
                        name + ", sheet " + Texts.quote(sheet),
                        new ByteSource(source.path(), null, sheet),
                        folderFields,
                        isCopy))
            .toList();
  }

  private List<DataFile> entries() throws IOException {
    try (ZipFile zip = ByteSource.openZip(source.path())) {
      return zip.stream()
          .filter(entry -> !entry.isDirectory() && isData(entry.getName()))
          .map(ZipEntry::getName)
          .sorted(Comparator.comparing(DataFile::naturalOrder))
          .map(
              entry ->
                  new DataFile(
                      name + "/" + Texts.printable(entry, 200),
                      new ByteSource(source.path(), entry),
                      FolderFields.of(name + "/" + entry),
                      isCopy))
          .toList();
    }
  }

  /** Skips hidden files, markers such as {@code _SUCCESS}, and side files. */
  private static boolean isData(String relative) {
    List<String> parts = List.of(relative.split("[/\\\\]", -1));
    return parts.stream()
            .noneMatch(
                part -> part.startsWith(".") || part.startsWith("_") || part.startsWith("~$"))
        && !SIDE_FILE.matcher(parts.get(parts.size() - 1)).matches();
  }

  /**
   * Returns a sort key with zero-padded numbers, so that {@code part-2} comes before {@code
   * part-10}.
   */
  private static String naturalOrder(String path) {
    return Pattern.compile("\\d+")
        .matcher(path)
        .replaceAll(digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + "$0");
  }

  private static DataFile copyOf(String name, InputStream in) throws IOException {
    Path copy = Files.createTempFile("admatch-", ".input");
    copy.toFile().deleteOnExit();
    try (OutputStream out = NamedOutput.to(copy)) {
      in.transferTo(out);
    }
    return new DataFile(name, new ByteSource(copy, null), Map.of(), true);
  }

  /**
   * Opens the file.
   *
   * @param fromFolders the fields that a folder's name may supply if the file lacks them
   */
  RowReader open(FileFormat format, WantedFields wanted, List<FieldPath> fromFolders)
      throws IOException {
    return FolderFields.addTo(RowFiles.open(source, format, wanted), folderFields, fromFolders);
  }

  /** Stops the command if the file lacks a field. An empty file passes. */
  void require(FieldPath field, RowReader reader) {
    if (!reader.columns().isEmpty() && !reader.has(field)) {
      // The list "imp" is a part of an OpenRTB bid request, and no wrapper.
      for (String wrapper : reader.isJson() ? reader.columns() : List.<String>of()) {
        if (reader.has(new FieldPath(wrapper + "[0]"))
            && reader.columns().size() <= MOST_FIELDS_OF_A_WRAPPER
            && !wrapper.equals("imp")) {
          throw new UnusableInputException(
              "%s: no field %s, and %s is a list. If it has the rows, unwrap the list, so that the file holds only the list"
                  .formatted(name, Texts.quote(field), Texts.quote(wrapper)));
        }
      }
      throw new UnusableInputException(
          "%s: no column %s; %s. See --field, --segment and --no-header"
              .formatted(name, Texts.quote(field), describeColumns(reader)));
    }
  }

  static String describeColumns(RowReader reader) {
    return "the columns found are "
        + reader.columns().stream().limit(30).map(Texts::quote).collect(joining(", "));
  }

  /** Describes an error in the reader's current row, with its file, line and column. */
  String describe(RowReader reader, BadRecordException fault) {
    int column = fault.field() == null ? 0 : reader.columnOf(fault.field());
    return "%s, line %d%s: %s"
        .formatted(
            name, reader.line(), column == 0 ? "" : ", column " + column, fault.getMessage());
  }

  @Override
  public void close() throws IOException {
    if (isCopy) {
      Files.deleteIfExists(source.path());
    }
  }
}
