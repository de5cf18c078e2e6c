package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Refuses a workbook whose parts unpack to more than its reader could hold, before it tries. */
final class WorkbookLimits {
  private WorkbookLimits() {}

  static void check(Path file) throws IOException {
    try (ZipFile zip = ByteSource.openZip(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".xml")) {
          try (InputStream in = new ByteSource(file, entry.getName()).open()) {
            checkPart(entry.getName(), in);
          }
        }
      }
    }
  }

  /** Sheets are streamed, so only a cell's length matters. The other parts are held whole. */
  private static void checkPart(String name, InputStream in) throws IOException {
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
