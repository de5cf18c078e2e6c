package io.admatch.formats.internal.readers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.admatch.formats.internal.files.DataFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** Opens a file by what is in it, whatever its name. */
public final class RowFiles {
  private static final String GZIP = "\u001f\u008b";
  private static final String AVRO = "Obj\u0001";
  private static final Map<String, String> UNREADABLE =
      Map.of(
          "PK\u0003\u0004", "a workbook or zip archive",
          "\u00d0\u00cf\u0011\u00e0", "an Excel workbook",
          "PAR1", "a Parquet file",
          "(\u00b5/\u00fd", "compressed with zstd",
          "\u00fd7zXZ", "compressed with xz",
          "BZh91AY", "compressed with bzip2");

  private RowFiles() {}

  public static RowReader open(DataFile file, FileFormat format, Wanted wanted) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file.path()));
    try {
      if (peek(in).startsWith(GZIP)) {
        // Unlike the JDK's, this stream also notices a cut between concatenated members.
        in = new BufferedInputStream(new GzipCompressorInputStream(in, true));
      }
      String start = peek(in);
      if (start.startsWith(AVRO)) {
        return new ContainerReader(in, format.mapping());
      }
      for (Map.Entry<String, String> kind : UNREADABLE.entrySet()) {
        if (start.startsWith(kind.getKey())) {
          throw new IOException(
              "this is " + kind.getValue() + "; save it as CSV, JSON Lines or Avro");
        }
      }
      return openText(new Lines(Encodings.toUtf8(in, start, format.encoding())), format, wanted);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private static RowReader openText(Lines lines, FileFormat format, Wanted wanted)
      throws IOException {
    List<String> sample = lines.sample();
    String first = sample.stream().filter(line -> !line.isBlank()).findFirst().orElse("").strip();
    if (first.equals("[") || first.startsWith("[{")) {
      throw new IOException("this is a JSON array; save it as JSON Lines, one object a line");
    }
    long objects = sample.stream().filter(line -> line.stripLeading().startsWith("{")).count();
    return first.startsWith("{") || objects * 2 > sample.size()
        ? new JsonLinesReader(lines, format.mapping())
        : new TableReader(lines, Table.detect(sample, format.header(), wanted), format, wanted);
  }

  private static String peek(InputStream in) throws IOException {
    in.mark(64);
    byte[] start = in.readNBytes(64);
    in.reset();
    return new String(start, ISO_8859_1);
  }
}
