package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.formats.internal.events.Input;
import io.admatch.testing.Example;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The example, saved in other forms, reads as the clean file does. */
class SavedFormsTest extends FileTest {

  static Stream<Arguments> forms() throws IOException {
    return forms(CLEAN);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void tables(byte[] file) throws IOException {
    assertThat(read(file)).isEqualTo(Example.impressions());
    assertThat(notes).isEmpty();
  }

  @Test
  void jsonLines() throws IOException {
    String lines =
        Example.impressions().stream()
            .map(a -> new String(Wire.json(a), UTF_8))
            .collect(joining("\r\n\n"));
    assertThat(read(lines)).isEqualTo(Example.impressions());
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "snappy", "zstandard", "bzip2", "xz"})
  void avroContainers(String codec) throws IOException {
    assertThat(read(container(codec), userFields())).isEqualTo(Example.impressions());
    assertThat(read(gzip(container(codec)), userFields())).isEqualTo(Example.impressions());
  }

  @Test
  void aFolderInNaturalOrder() throws IOException {
    List<String> lines = CLEAN.lines().toList();
    for (int row = 1; row < lines.size(); row++) {
      write("part-" + row + ".csv", (lines.get(0) + "\n" + lines.get(row)).getBytes(UTF_8));
    }
    write("part-0.csv", new byte[0]);
    write("_SUCCESS", "done".getBytes(UTF_8));
    assertThat(read(folder)).isEqualTo(Example.impressions());
  }

  @Test
  void noHeaderMeansTheUsualOrder() throws IOException {
    assertThat(read(CLEAN.substring(CLEAN.indexOf('\n')), "--no-header"))
        .isEqualTo(Example.impressions());
  }

  @Test
  void aBareColumnOfWeights() throws IOException {
    assertThat(read("0 70 0.25\n\n1 6 1.2e-4\n", "--no-header", "--field=weight=3", "--segment=s"))
        .containsExactly(
            new Input.Impression("1", "s", 0, 0.25), new Input.Impression("3", "s", 0, 1.2e-4));
    assertThat(notes).hasSize(2).anyMatch(note -> note.contains("--field timestamp="));
  }

  @Test
  void severalFieldsMakeASegment() throws IOException {
    String line =
        "{\"ID\": 7, \"site\": {\"name\": \"a\"}, \"size\": 300, \"p\": [{\"ctr\": \"5%\"}]}";
    assertThat(read(line, "--field=segment=site.name+size", "--field=weight=p[0].ctr"))
        .containsExactly(new Input.Impression("7", "a/300", 0, 0.05));
  }

  @Test
  void legacyEncodings() throws IOException {
    assertThat(read(CLEAN.replace("sports", "café €").getBytes("windows-1252")))
        .extracting(Input::segment)
        .containsOnly("café €");
    assertThat(notes).singleElement().asString().contains("windows-1252", "--encoding");
    assertThat(read(CLEAN.replace("sports", "спорт").getBytes("windows-1251"), "--encoding=cp1251"))
        .extracting(Input::segment)
        .containsOnly("спорт");
  }
}
