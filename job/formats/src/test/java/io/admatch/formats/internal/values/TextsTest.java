package io.admatch.formats.internal.values;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "👩\u200d👩\u200d👧",
        "❤\ufe0f\u200d🔥",
        "می\u200cروم",
        "🏴\udb40\udc67\udb40\udc62\udb40\udc7f"
      })
  void aJoinerThatIsPartOfAnEmojiOrAWordStays(String name) {
    assertThat(Texts.printable(name, 60)).isEqualTo(name);
  }

  @Test
  void whatWouldHideOrReorderTextIsSpelledOut() {
    assertThat(Texts.printable("a\u200db\u202e\033", 60)).isEqualTo("a\\u200db\\u202e\\u001b");
  }

  @Test
  void aCutSplitsNoCharacter() {
    assertThat(Texts.printable("😀😀😀😀", 6)).isEqualTo("😀...");
  }
}
