package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * Opens an {@code .xlsx} workbook. The library reads only the ordinary kind, so other kinds are
 * refused here by name.
 */
final class Workbooks {
  static final String SAVE_AGAIN = "; save it from a spreadsheet as an ordinary .xlsx, or as CSV";

  private Workbooks() {}

  static ReadableWorkbook open(Path file) throws IOException {
    checkSizes(file);
    boolean hasStyles;
    try (ZipFile zip = ByteSource.openZip(file)) {
      if (zip.getEntry("xl/workbook.bin") != null) {
        throw new IOException("this is a binary workbook (.xlsb)" + SAVE_AGAIN);
      }
      if (zip.stream().noneMatch(part -> part.getName().startsWith("xl/"))) {
        throw new IOException("this is an Office file, but no workbook");
      }
      hasStyles = zip.stream().anyMatch(part -> part.getName().matches("(?i).*styles\\d*\\.xml"));
    }
    if (call(() -> SheetMarkup.isStrict(file))) {
      throw new IOException("this is a Strict Open XML workbook" + SAVE_AGAIN);
    }
    return call(() -> new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles, true)));
  }

  /**
   * Calls the workbook library. The zip's checksums have been verified by now, so a failure is
   * reported as an unsupported feature and not as damage.
   */
  static <T> T call(Callable<T> read) throws IOException {
    return LibraryCalls.call(
        read,
        cause ->
            "the workbook has something that cannot be read here ("
                + (cause.equals("Unknown cell type : d")
                    ? "dates that are stored as ISO text"
                    : cause)
                + ")"
                + SAVE_AGAIN);
  }

  /**
   * Refuses a workbook that unpacks to more than the library could hold, before the library tries.
   */
  private static void checkSizes(Path file) throws IOException {
    try (ZipFile zip = ByteSource.openZip(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".xml")) {
          try (InputStream in = new ByteSource(file, entry.getName()).open()) {
            checkPartSize(entry.getName(), in);
          }
        }
      }
    }
  }

  /**
   * Checks one XML part of the workbook. Sheets are streamed, so only the length of a cell is
   * limited. The library holds the other parts in memory, so they must also fit in a third of the
   * heap.
   */
  private static void checkPartSize(String name, InputStream in) throws IOException {
    long limit =
        name.contains("worksheets/") ? Long.MAX_VALUE : Runtime.getRuntime().maxMemory() / 3;
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    long lastTag = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int i = 0; i < count; i++) {
        lastTag = buffer[i] == '<' ? size + i : lastTag;
      }
      size += count;
      if (size - lastTag > Limits.RECORD_BYTES) {
        throw new IOException("a cell in " + Texts.quote(name) + " is over the limit of 1 MiB");
      }
      if (size > limit) {
        throw new IOException(
            Texts.quote(name) + " unpacks to more than this heap can hold; save the sheet as CSV");
      }
    }
  }
}
