package io.admatch.pipeline.internal.source;

import static io.admatch.pipeline.internal.source.Records.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Debezium 3.7 writes for the columns that Postgres omits without REPLICA IDENTITY FULL. */
class DebeziumGapsTest {
  private static final String KEY = "{'segment': 's', 'advertiser': 'a'}";

  private final RosterDecoder decoder = new RosterDecoder(Records.JSON, Mapping.DEFAULT);

  private Input decode(String key, String value) {
    return decoder.decode(Records.of(json(key), json(value), 0)).get(0);
  }

  private static String delete(String key, double cpc) {
    return "{'op': 'd', 'after': null, 'before': %s}"
        .formatted(key.replace("}", ", 'cpc': " + cpc + "}"));
  }

  private static void assertAdvised(Input input) {
    assertThat(input).isInstanceOf(Input.Rejected.class);
    assertThat(Records.describe(input)).contains("BAD_ADVERTISER", "REPLICA IDENTITY FULL");
  }

  private static void assertRemoves(Input input) {
    assertThat(input)
        .isInstanceOfSatisfying(
            Input.RosterUpdate.class, update -> assertThat(update.terms()).isNull());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'segment': null, 'advertiser': null}",
        "{'segment': '', 'advertiser': ''}",
        "{'segment': null, 'advertiser_id': 7}",
        "{'segment': 's', 'advertiser': ' '}",
        "{'segment': 0, 'advertiser': 0}",
        "{'segment': 'the default', 'advertiser': 0}"
      })
  void aDeleteThatNamesNobodyIsRejected(String key) {
    assertAdvised(decode(key, delete(key, 0)));
    assertAdvised(decode(key, key.replace("}", ", 'cpc': 0.0, '__deleted': 'true'}")));
    assertAdvised(decode(key, null));
    assertAdvised(decode("{'schema': {}, 'payload': " + key + "}", null));
  }

  @Test
  void aZeroInTheKeyIsBelievedWhereTheWholeRowComesWithIt() {
    String advertiser = "{'segment': 's', 'advertiser': 0}";
    assertRemoves(decode(advertiser, delete(advertiser, 2.5)));
    String segment = "{'segment': 0, 'advertiser': 7}";
    assertAdvised(decode(segment, delete(segment, 0)));
    assertRemoves(decode(segment, delete(segment, 2.5)));
    assertRemoves(decode(segment, null));
    assertRemoves(decode("s/0", null));
  }

  @Test
  void aDeleteByThePrimaryKeyNeedsNoOtherColumn() {
    assertRemoves(decode(KEY, delete(KEY, 0)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'__debezium_unavailable_value'",
        "'X19kZWJleml1bV91bmF2YWlsYWJsZV92YWx1ZQ=='",
        "'5f5f646562657a69756d5f756e617661696c61626c655f76616c7565'",
        "['__debezium_unavailable_value']",
        "{'__debezium_unavailable_value': '__debezium_unavailable_value'}",
        "['b68a35a7-17ad-35b3-af2a-ae46edb4545a']",
        "[95,95,100,101,98,101,122,105,117,109,95,117,110,97,118,97,105,108,97,98,108,101,95,118,97,108,117,101]"
      })
  void aLongUnchangedColumnRejectsTheUpdateOnlyIfItIsUsed(String placeholder) {
    String row = "{'segment': 's', 'advertiser': 'a', 'cpc': 2, '%s': " + placeholder + "}";
    String update = "{'op': 'u', 'before': null, 'after': " + row + "}";
    assertAdvised(decode(KEY, update.formatted("required_tags")));
    assertAdvised(decode(KEY, update.formatted("end_date")));
    assertAdvised(decode("s/a", row.formatted("required_tags")));
    assertThat(decode(KEY, update.formatted("notes"))).isInstanceOf(Input.RosterUpdate.class);
  }
}
