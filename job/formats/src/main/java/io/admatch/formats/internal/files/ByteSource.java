package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's bytes are, on disk or in a zip archive, so that they can be opened more than once.
 *
 * @param entry the name of a file inside the zip archive at the path, or null for the path itself
 * @param sheet the sheet that the user has chosen, if this is a workbook
 */
public record ByteSource(Path path, @Nullable String entry, @Nullable String sheet) {
  public ByteSource(Path path, @Nullable String entry) {
    this(path, entry, null);
  }

  public static ZipFile openZip(Path path) throws IOException {
    try {
      return new ZipFile(path.toFile(), Charset.forName("IBM437"));
    } catch (ZipException e) {
      throw new IOException(
          "the zip archive or workbook is truncated, damaged or encrypted: " + Texts.firstLine(e),
          e);
    }
  }

  InputStream open() throws IOException {
    if (entry == null) {
      return Files.newInputStream(path);
    }
    ZipFile zip = openZip(path);
    ZipEntry packed = zip.getEntry(entry);
    // The JDK's ZipFile does not verify an entry's checksum, so this stream does.
    return new CheckedInputStream(zip.getInputStream(packed), new CRC32()) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        if (count < 0 && getChecksum().getValue() != packed.getCrc()) {
          throw new IOException("the zip archive is damaged: a checksum differs");
        }
        return count;
      }

      @Override
      public void close() throws IOException {
        zip.close();
      }
    };
  }
}
