package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.github.luben.zstd.ZstdOutputStream;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.testing.Example;
import io.admatch.testing.Mutations;
import io.admatch.testing.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Parquet, workbooks, archives and JSON that is not in lines: whole, cut short, damaged and
 * endless.
 */
@Tag("extended")
class PackedFilesTest extends FileTest {
  private static final Path WRITTEN = Path.of("src/test/resources/written");

  private interface Packer {
    OutputStream around(OutputStream out) throws IOException;
  }

  private static final Map<String, Packer> PACKERS =
      Map.of(
          "bzip2",
          BZip2CompressorOutputStream::new,
          "xz",
          XZCompressorOutputStream::new,
          "zstd",
          ZstdOutputStream::new,
          "zip",
          out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            zip.putNextEntry(new ZipEntry("log.csv"));
            return zip;
          });

  private static byte[] packed(Packer packer, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = packer.around(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static Stream<Named<byte[]>> files() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (DirectoryStream<Path> written = Files.newDirectoryStream(WRITTEN, "*.{parquet,xlsx}")) {
      for (Path file : written) {
        files.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    for (Map.Entry<String, Packer> kind : PACKERS.entrySet()) {
      files.put(kind.getKey(), packed(kind.getValue(), CLEAN.getBytes(UTF_8)));
    }
    files.put(
        "JSON array",
        Example.impressions().stream()
            .map(a -> new String(Wire.json(a), UTF_8).replace(", ", ",\n "))
            .collect(joining(",\n", "[", "]"))
            .getBytes(UTF_8));
    assertThat(files).hasSize(13);
    return files.entrySet().stream().map(file -> Named.of(file.getKey(), file.getValue()));
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsAsTheTableDoes(byte[] file) throws IOException {
    assertThat(read(file)).isEqualTo(Example.impressions());
  }

  @ParameterizedTest
  @MethodSource("files")
  void aTruncatedFileIsRefused(byte[] file) {
    for (int length = 12; length < file.length; length += length < file.length - 30 ? 23 : 1) {
      byte[] cut = Arrays.copyOf(file, length);
      assertThatThrownBy(() -> read(cut), "cut at %d", length)
          .isInstanceOf(UnusableInputException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void aDamagedFileIsReadOrRefusedWithItsName(byte[] file) {
    Random random = new Random(1);
    for (int i = 0; i < 80; i++) {
      byte[] damaged = Mutations.of(file, random);
      assertThat(catchThrowable(() -> read(damaged)))
          .satisfiesAnyOf(
              none -> assertThat(none).isNull(),
              refusal ->
                  assertThat(refusal)
                      .isInstanceOf(UnusableInputException.class)
                      .hasMessageContaining("data"));
    }
  }

  @Test
  void nestedParquetGivesPathsTagsAndCandidates() throws IOException {
    assertThat(
            read(
                WRITTEN.resolve("nested.pq"),
                "--field=segment=slot.section",
                "--field=weight=slot.scores[0].ctr"))
        .containsExactly(
            new Input.Impression(
                "sports",
                new Offer(
                    "i1",
                    0,
                    0.5,
                    null,
                    Map.of("slot", List.of("top", "side")),
                    Map.of("acme", 0.25)),
                null));
  }

  @Test
  void aWorkbookSaysWhichSheetWasRead() throws IOException {
    read(WRITTEN.resolve("dates-percent.xlsx"));
    assertThat(notes).singleElement().asString().containsSubsequence("'Log'", "'Sheet'");
  }

  @ParameterizedTest
  @CsvSource({
    "zstd, log.csv, 'id,weight', line 1; 256 MiB",
    "zstd, log.json, '[{\"id\": \"', line 1; JSON",
    "zip, log.csv, id, line 1; 256 MiB",
    "zip, xl/worksheets/sheet1.xml, <c>, sheet1.xml; 1 MiB"
  })
  void anEndlessLineOrCellIsRefused(String kind, String name, String start, String named)
      throws IOException {
    Path file = folder.resolve("endless");
    try (OutputStream out = PACKERS.get(kind).around(Files.newOutputStream(file))) {
      if (out instanceof ZipOutputStream zip && name.endsWith(".xml")) {
        zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
        zip.putNextEntry(new ZipEntry(name));
      }
      out.write(start.getBytes(UTF_8));
      byte[] more = "x".repeat(1 << 20).getBytes(UTF_8);
      for (int i = 0; i < 260; i++) {
        out.write(more);
      }
    }
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll(parts(named));
  }

  @Test
  void anOversizedParquetCellIsRefused() {
    assertThatThrownBy(() -> read(WRITTEN.resolve("endless-cell.pq")))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll("endless-cell.pq", "page", "heap");
  }

  @Test
  void foldersCarryFieldsAndSideFilesAreSkipped() throws IOException {
    Path part = Files.createDirectories(folder.resolve("region=north/segment=a%2Fb+c%"));
    Files.writeString(part.resolve("0.csv"), "id,weight\ni1,0.5");
    for (String side :
        List.of("0.csv.metadata", ".0.csv.crc", "0.crc", "manifest", "query-manifest.csv")) {
      Files.writeString(part.resolve(side), "\0junk");
    }
    assertThat(read(folder, "--field=tags=region+"))
        .containsExactly(
            new Input.Impression(
                "a/b+c%",
                new Offer("i1", 0, 0.5, null, Map.of("region", List.of("north")), null), null));
  }
}
