package io.admatch.formats.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.formats.internal.mapping.Mapping;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  private static final Numbers UNTOLD = Mapping.DEFAULT.numbers();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1.2e-4       | 0.00012
          1,2E-04      | 0.00012
          0.12%        | 0.0012
          0,07 %       | 0.0007
          .5           | 0.5
          +2           | 2
          0,012        | 0.012
          1.234        | 1.234
          1234,567     | 1234.567
          1,234,567    | 1234567
          1.234,5      | 1234.5
          1 234,5      | 1234.5
          1'234.5      | 1234.5
          $1,234.50    | 1234.5
          2,50 €       | 2.5
          """)
  void readsUnambiguousNumbers(String text, double expected) throws BadRecordException {
    assertThat(UNTOLD.read(text, RejectionReason.BAD_WEIGHT)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1f", "0x1p3", "1,2,3", "1 2", "n/a", "%", "$", "1e", "--1", "1.2.3", "5$%"})
  void refusesWhatIsNoNumber(String text) {
    assertThatThrownBy(() -> UNTOLD.read(text, RejectionReason.BAD_WEIGHT))
        .isInstanceOfSatisfying(
            BadRecordException.class,
            e -> assertThat(e.reason()).isEqualTo(RejectionReason.BAD_WEIGHT))
        .hasMessageContaining("'" + text + "'");
  }

  @Test
  void anAmbiguousNumberIsNeverGuessed() throws BadRecordException {
    assertThatThrownBy(() -> UNTOLD.read("1,234", RejectionReason.BAD_WEIGHT))
        .isInstanceOfSatisfying(
            BadRecordException.class,
            e -> assertThat(e.reason()).isEqualTo(RejectionReason.AMBIGUOUS))
        .hasMessageContainingAll("'1,234'", "1.234", "1234", "--decimal comma", "--decimal point");
    assertThatThrownBy(
            () ->
                Numbers.infer(null, List.of("0,5"), true).read("1.234", RejectionReason.BAD_WEIGHT))
        .hasMessageContaining("--decimal");
    assertThat(read(null, "1,234", "0,5")).isEqualTo(1.234);
    assertThat(read(Numbers.Mark.POINT, "1,234")).isEqualTo(1234);
    assertThat(read(Numbers.Mark.COMMA, "1,234")).isEqualTo(1.234);
    assertThat(read(Numbers.Mark.COMMA, "1.234")).isEqualTo(1234);
  }

  private static double read(Numbers.Mark chosenMark, String text, String... neighbours)
      throws BadRecordException {
    return Numbers.infer(chosenMark, List.of(neighbours), true)
        .read(text, RejectionReason.BAD_WEIGHT);
  }
}
