package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.schema.Rejection;
import io.admatch.testing.Example;
import io.admatch.testing.Mutations;
import io.admatch.testing.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadFilesTest extends FileTest {

  static Stream<Arguments> badRows() {
    return Stream.of(
        Arguments.of(",sports,1772409600000,0.1", RejectionReason.BAD_ID, "id; blank"),
        Arguments.of(
            "x".repeat(1025) + ",s,1772409600000,0.1", RejectionReason.BAD_ID, "id; 1,024"),
        Arguments.of("x, ,1772409600000,0.1", RejectionReason.BAD_SEGMENT, "segment; blank"),
        Arguments.of("x,s,soon,0.1", RejectionReason.BAD_TIMESTAMP, "timestamp; 'soon'"),
        Arguments.of(
            "x,s,9000-01-01,0.1", RejectionReason.FUTURE_TIMESTAMP, "timestamp; 9000-01-01"),
        Arguments.of("x,s,1772409600000,-0.1", RejectionReason.BAD_WEIGHT, "'-0.1'; 1e100"),
        Arguments.of("x,s,1772409600000,NaN", RejectionReason.BAD_WEIGHT, "'NaN'; 1e100"),
        Arguments.of("x,s,1772409600000,inf", RejectionReason.BAD_WEIGHT, "'inf'; 1e100"),
        Arguments.of("x,s,1772409600000", RejectionReason.BAD_WEIGHT, "weight; blank"),
        Arguments.of("x,s,1772409600000,0,1", RejectionReason.UNDECODABLE, "5; 4"),
        Arguments.of("x,\"s,1772409600000,0.1", RejectionReason.UNDECODABLE, "quote; closed"),
        Arguments.of("x,s,1772409600000,\"0.1\"5", RejectionReason.UNDECODABLE, "quote"),
        Arguments.of("x".repeat(3 << 20), RejectionReason.TOO_LARGE, "1 MiB"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("badRows")
  void aBadRowIsRejectedAndTheOthersAreRead(String row, RejectionReason reason, String named)
      throws IOException {
    String file =
        CLEAN.replace("\ni3,", "\n" + row + "\ni3,").replace("\ni9,", "\n" + row + "\ni9,");
    List<Input> inputs = new ArrayList<>(read(file));
    assertThat(inputs.remove(9)).isInstanceOf(Input.Rejected.class);
    Rejection rejection = ((Input.Rejected) inputs.remove(2)).rejection();
    assertThat(inputs).isEqualTo(Example.impressions());
    assertThat(rejection.getReason()).isEqualTo(reason.name());
    assertThat(rejection.getDetail()).contains(parts(named));
    assertThat(rejection.getLine()).isEqualTo(4);
    assertThat(rejection.getOriginalSize()).isEqualTo(row.length());
    assertThat(row).startsWith(UTF_8.decode(rejection.getOriginal()).toString());
  }

  static Stream<Arguments> unusableFiles() {
    return Stream.of(
        Arguments.of(
            CLEAN.replace("weight", "pctr"),
            "'weight'; 'id', 'segment', 'timestamp', 'pctr'; --field"),
        Arguments.of(
            "id,segment,weight\na,s,x\nb,s,y", "line 2, column 3; weight; 'x'; 'id', 'segment'"),
        Arguments.of(
            CLEAN.replace("1772409700000", "02/03/2026 00:01"),
            "line 7, column 3; timestamp; --time-format"),
        Arguments.of(CLEAN.replace("0.05", "\"1,234\""), "--decimal"),
        Arguments.of("segment,weight,weight\ns,1,2", "[2, 3]; weight; --field"),
        Arguments.of("[{\"segment\": \"s\", \"weight\": 1},\n{]", "line 2; JSON"),
        Arguments.of("{\n\"id\": 1\n}", "'weight'; 'id'; --field"),
        Arguments.of("PARE\u0001\u0002PARE", "encrypted; Parquet"),
        Arguments.of("PK\u0003\u0004", "workbook; truncated"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("unusableFiles")
  void anUnusableFileNamesItsCause(String file, String named) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("data")
        .hasMessageContainingAll(parts(named));
  }

  @Test
  void aFirstRowOfDataIsNotTakenForAHeader() {
    assertThatThrownBy(() -> read("0 70 0.25\n1 6 0.5", "--field=weight=3", "--segment=s"))
        .hasMessageContaining("--no-header");
  }

  @Test
  void aGzipFileCutAnywhereIsAnError() throws IOException {
    byte[] whole = gzip(CLEAN.getBytes(UTF_8));
    for (int length = 2; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(cut)).hasMessageContaining("truncated");
    }
  }

  /**
   * A cut exactly between two blocks leaves a valid file, which no reader can tell from a whole
   * one.
   */
  @Test
  void anAvroFileCutInsideABlockIsAnError() throws IOException {
    byte[] whole = container("null");
    for (int length = 16; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      if (!Arrays.equals(cut, length - 16, length, new byte[16], 0, 16)) {
        assertThatThrownBy(() -> read(cut, userFields()), "cut at %d", length)
            .hasMessageContaining("truncated");
      }
    }
  }

  @Property(seed = "1", tries = 300)
  void junkBetweenGoodRowsHarmsNoneOfThem(@ForAll long seed, @ForAll boolean json)
      throws IOException {
    Random random = new Random(seed);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes((json ? "" : "id,segment,timestamp,weight\n").getBytes(UTF_8));
    for (Input.Impression a : Example.impressions()) {
      String csv = a.id() + "," + a.segment() + "," + a.timestamp() + "," + a.weight();
      byte[] good = json ? Wire.json(a) : csv.getBytes(UTF_8);
      file.writeBytes(
          new Wire().raw(good).raw(new byte[] {'\n'}).raw(Mutations.of(good, random)).bytes());
      file.write('\n');
    }
    readScratch(
        file.toByteArray(),
        inputs -> assertThat(inputs).containsSubsequence(Example.impressions()));
  }

  @Property(seed = "1", tries = 300)
  void aDamagedContainerIsReadOrRefusedByName(@ForAll long seed) throws IOException {
    byte[] damaged = Mutations.of(container(seed % 2 == 0 ? "null" : "deflate"), new Random(seed));
    Throwable thrown = catchThrowable(() -> readScratch(damaged, inputs -> {}, userFields()));
    assertThat(thrown)
        .satisfiesAnyOf(
            none -> assertThat(none).isNull(),
            refusal -> assertThat(refusal).isInstanceOf(UnusableInputException.class));
  }

  /** An ambiguous value stops a file by design, so these options settle every such case. */
  private void readScratch(byte[] bytes, Consumer<List<Input>> check, String... options)
      throws IOException {
    Path file = Files.write(Files.createTempFile("fuzz", ""), bytes);
    Stream<String> settled = Stream.of("--decimal=point", "--time-format=millis");
    try {
      boolean json = bytes.length > 0 && bytes[0] == '{';
      check.accept(
          read(file, json || options.length > 0 ? options : settled.toArray(String[]::new)));
    } finally {
      Files.delete(file);
    }
  }
}
