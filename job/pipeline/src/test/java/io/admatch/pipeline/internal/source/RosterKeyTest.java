package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.formats.internal.mapping.Mapping;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class RosterKeyTest {

  @Property(seed = "1")
  void anyNamesSurviveTheKey(
      @ForAll @Chars({'a', '/', '%', '2', '5', 'F'}) @StringLength(min = 1, max = 8) String segment,
      @ForAll @Chars({'a', '/', '%', '2', '5', 'F'}) @StringLength(min = 1, max = 8) String id) {
    RosterKey key = new RosterKey(segment, id);
    assertThat(RosterKey.parse(key.toBytes())).isEqualTo(key);
  }

  @Test
  void anUpdateUnderAnotherKeyIsRejected() {
    RecordDecoder decoder = new RosterDecoder(Records.JSON, Mapping.DEFAULT);
    byte[] row =
        "{\"segment\": \"s\", \"advertiser\": \"a\", \"valuePerClick\": 1}".getBytes(UTF_8);
    assertThat(decoder.decode(Records.of("s".getBytes(UTF_8), row, 0)))
        .map(Records::describe)
        .containsExactly(
            "BAD_ADVERTISER: the record's key must be 's/a', or an object with its segment and advertiser");
  }
}
