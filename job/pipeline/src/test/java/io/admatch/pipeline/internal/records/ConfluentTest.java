package io.admatch.pipeline.internal.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.testing.Example;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConfluentTest {
  private static final Input.Arrival IMPRESSION = Example.impressions().get(0);

  private final FakeRegistry registry = new FakeRegistry();
  private final int id = registry.add(Wire.USER_SCHEMA);
  private RecordDecoder decoder = decoder(registry.url(), FakeRegistry.USER_INFO);

  ConfluentTest() throws IOException {}

  @AfterEach
  void close() {
    registry.close();
  }

  private static RecordDecoder decoder(String url, String userInfo) {
    return Records.decoder(Records.confluent(url, userInfo), Wire.USER_FIELDS, null);
  }

  private Input decode(int schemaId) {
    return decoder.decode(Records.of(Wire.confluent(schemaId, Wire.userAvro(IMPRESSION)))).get(0);
  }

  @Test
  void aSchemaIsFetchedOnce() {
    assertThat(List.of(decode(id), decode(id), decode(id))).containsOnly(IMPRESSION);
    assertThat(registry.requests).hasValue(1);
  }

  @Test
  void referencesAreFollowed() {
    String slot = new Schema.Parser().parse(Wire.USER_SCHEMA).getField("slot").schema().toString();
    String event = new Schema.Parser().parse(Wire.USER_SCHEMA).toString().replace(slot, "\"Slot\"");
    registry.resources.put("/subjects/slot/versions/2", Map.of("schema", slot));
    registry.resources.put(
        "/schemas/ids/7",
        Map.of("schema", event, "references", List.of(Map.of("subject", "slot", "version", 2))));
    assertThat(decode(7)).isEqualTo(IMPRESSION);
  }

  @Test
  void anUnknownOrForeignSchemaRejectsTheRecord() {
    registry.resources.put("/schemas/ids/8", Map.of("schemaType", "PROTOBUF", "schema", ""));
    assertThat(Records.describe(decode(7)))
        .isEqualTo("UNKNOWN_SCHEMA: the registry has no schema 7");
    assertThat(Records.describe(decode(8)))
        .isEqualTo("UNKNOWN_SCHEMA: schema 8 is 'PROTOBUF', not Avro or JSON");
  }

  @Test
  void aBriefOutageIsRiddenOut() {
    registry.failures.set(2);
    assertThat(decode(id)).isEqualTo(IMPRESSION);
  }

  @Test
  void aRegistryThatStaysDownFailsRatherThanRejects() {
    registry.close();
    assertThatThrownBy(() -> decode(id))
        .isInstanceOf(ServiceException.class)
        .hasMessageContaining(registry.url() + " is not available");
  }

  @Test
  void soDoAWrongPathAndWrongCredentials() {
    decoder = decoder(registry.url() + "/elsewhere", FakeRegistry.USER_INFO);
    assertThatThrownBy(() -> decode(id)).hasMessageContaining("answered HTTP 404");
    decoder = decoder(registry.url(), "reader:wr0ng");
    assertThatThrownBy(() -> decode(id))
        .hasMessageContaining("refused the credentials")
        .hasMessageNotContaining("wr0ng");
  }
}
