package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;

/**
 * Detects a file's compression and format from its content, whatever its name, and opens the right
 * {@link RowReader}.
 */
public final class RowFiles {
  private static final String AVRO = "Obj\u0001";
  private static final String ZIP = "PK\u0003\u0004";
  private static final String PARQUET = "PAR1";
  private static final String ENCRYPTED_PARQUET = "PARE";
  private static final int MOST_LAYERS = 3;

  private static final Map<String, String> UNREADABLE =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0",
          "an old or encrypted Excel workbook; save it as .xlsx without a password",
          "ORC\n",
          "an ORC file; save it as Parquet",
          "\u0004\"M\u0018",
          "compressed with LZ4; use gzip or zstd",
          "7z\u00bc\u00af",
          "a 7z archive; unpack it");

  private RowFiles() {}

  public static RowReader open(ByteSource file, FileFormat format, WantedFields wanted)
      throws IOException {
    String start = startOf(file);
    if (start.startsWith(AVRO)) {
      return new AvroFileReader(unpacked(file), format.mapping());
    }
    if (start.startsWith(ZIP)) {
      return new WorkbookReader(plainFile(file), file.sheet(), format, wanted);
    }
    // A table's first heading may also begin with PAR1 or PARE, so Parquet must have binary bytes
    // too.
    boolean binary =
        start.length() == PARQUET.length()
            || start.chars().anyMatch(c -> c < '\t' || (c > '\r' && c < ' ') || c >= 0x80);
    if (start.startsWith(ENCRYPTED_PARQUET) && binary && endsWith(file, ENCRYPTED_PARQUET)) {
      throw new IOException("this is an encrypted Parquet file");
    }
    if (start.startsWith(PARQUET) && binary) {
      return openParquet(plainFile(file), format, wanted);
    }
    for (Map.Entry<String, String> kind : UNREADABLE.entrySet()) {
      if (start.startsWith(kind.getKey())) {
        throw new IOException("this is " + kind.getValue());
      }
    }
    return openText(file, start, format, wanted);
  }

  private static RowReader openParquet(Path file, FileFormat format, WantedFields wanted)
      throws IOException {
    try {
      return new ParquetReader(file, format.mapping(), wanted);
    } catch (NoClassDefFoundError e) {
      throw new IOException(
          "the cluster jar reads no Parquet; publish the file with admatch feed", e);
    }
  }

  /**
   * Returns the path of a Parquet file or workbook. These formats are read from their end, so they
   * cannot be streamed out of an archive or a compressed file.
   */
  private static Path plainFile(ByteSource file) throws IOException {
    if (file.entry() != null || Compression.of(rawStartOf(file)) != null) {
      throw new IOException(
          "this is a Parquet file, workbook or archive inside another; unpack it");
    }
    return file.path();
  }

  private static RowReader openText(
      ByteSource file, String start, FileFormat format, WantedFields wanted) throws IOException {
    InputStream in = Encodings.toUtf8(unpacked(file), start, format.encoding());
    try {
      LineSplitter lines = new LineSplitter(in);
      // A whole JSON file may be one line of any length, so its start is read by size and not
      // through the LineSplitter.
      List<String> head =
          new String(headOf(file, start, format), UTF_8)
              .replace("\uFEFF", "")
              .lines()
              .limit(1000)
              .toList();
      if (JsonValuesReader.suits(head)) {
        return new JsonValuesReader(in, format.mapping());
      }
      List<String> sample = lines.sample();
      String first = sample.stream().filter(line -> !line.isBlank()).findFirst().orElse("").strip();
      long objects = sample.stream().filter(line -> line.stripLeading().startsWith("{")).count();
      return first.startsWith("{") || objects * 2 > sample.size()
          ? new JsonLinesReader(lines, format.mapping())
          : new TableReader(
              lines, TableLayout.detect(sample, format.header(), wanted), format, wanted);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private static byte[] headOf(ByteSource file, String start, FileFormat format)
      throws IOException {
    try (InputStream in = Encodings.toUtf8(unpacked(file), start, format.encoding())) {
      return in.readNBytes(start.contains("{") ? 4 * Limits.RECORD_BYTES : 4096);
    }
  }

  public static boolean isWorkbook(ByteSource file) throws IOException {
    return rawStartOf(file).startsWith(ZIP) && !isArchive(file);
  }

  /** Whether a file is a zip archive of other files, and not a workbook. */
  public static boolean isArchive(ByteSource file) throws IOException {
    if (file.entry() != null || !rawStartOf(file).startsWith(ZIP)) {
      return false;
    }
    try (ZipFile zip = ByteSource.openZip(file.path())) {
      if (zip.getEntry("META-INF/manifest.xml") != null && zip.getEntry("content.xml") != null) {
        throw new IOException("this is an OpenDocument file; save it as .xlsx or CSV");
      }
      return zip.getEntry("[Content_Types].xml") == null;
    }
  }

  private static InputStream unpacked(ByteSource file) throws IOException {
    return unpacked(file.open());
  }

  /** Returns the stream decompressed, through up to three layers of compression. */
  public static InputStream unpacked(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw, 1 << 16);
    try {
      for (int layer = 0; ; layer++) {
        Compression compression = Compression.of(peek(in));
        if (compression == null) {
          return in;
        }
        if (layer == MOST_LAYERS) {
          throw new IOException("it is compressed over " + MOST_LAYERS + " times");
        }
        in = compression.unpack(in);
      }
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private static boolean endsWith(ByteSource file, String mark) throws IOException {
    try (InputStream in = Files.newInputStream(file.path())) {
      in.skipNBytes(Files.size(file.path()) - mark.length());
      return new String(in.readAllBytes(), ISO_8859_1).equals(mark);
    }
  }

  private static String startOf(ByteSource file) throws IOException {
    try (InputStream in = unpacked(file)) {
      return peek(in);
    }
  }

  private static String rawStartOf(ByteSource file) throws IOException {
    try (InputStream in = new BufferedInputStream(file.open())) {
      return peek(in);
    }
  }

  private static String peek(InputStream in) throws IOException {
    in.mark(64);
    byte[] start = in.readNBytes(64);
    in.reset();
    return new String(start, ISO_8859_1);
  }
}
