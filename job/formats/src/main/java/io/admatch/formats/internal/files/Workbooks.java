package io.admatch.formats.internal.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/** Opens a workbook with a library that knows only the usual kind, and names the other kinds. */
final class Workbooks {
  static final String SAVE_AGAIN = "; save it from a spreadsheet as an ordinary .xlsx, or as CSV";

  private Workbooks() {}

  static ReadableWorkbook open(Path file) throws IOException {
    WorkbookLimits.check(file);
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

  /** The checksums have held by now, so a failure is no sign of damage. */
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
}
