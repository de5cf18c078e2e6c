package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.RegistryAccess;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.testing.Certificate;
import io.admatch.testing.Example;
import io.admatch.testing.FakeRegistry;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfluentTest {
  private static final Input.Impression IMPRESSION = Example.impressions().get(0);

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
  void aContextAndSoftDeletedReferencesAreFollowed() {
    String slot = new Schema.Parser().parse(Wire.USER_SCHEMA).getField("slot").schema().toString();
    String event = new Schema.Parser().parse(Wire.USER_SCHEMA).toString().replace(slot, "\"Slot\"");
    registry.resources.put("/subjects/:.ads:slot/versions/2?deleted=true", Map.of("schema", slot));
    registry.resources.put(
        "/schemas/ids/7?subject=topic-value",
        Map.of(
            "subject",
            ":.ads:topic-value",
            "schema",
            event,
            "references",
            List.of(Map.of("subject", "slot", "version", 2))));
    assertThat(decode(7)).isEqualTo(IMPRESSION);
  }

  @Test
  void aTypeThatIsReachedTwiceInTwoVersionsIsDefinedOnce() {
    Schema whole = new Schema.Parser().parse(Wire.USER_SCHEMA);
    String slot = whole.getField("slot").schema().toString();
    String newerSlot = slot.replaceFirst("\\{", "{\"owner\":\"ads\",");
    String page =
        "{\"type\":\"record\",\"name\":\"Page\",\"fields\":[{\"name\":\"top\",\"type\":\"Slot\"}]}";
    Map<String, Object> first = Map.of("name", "Slot", "subject", "slot", "version", 1);
    Map<String, Object> second = Map.of("name", "Slot", "subject", "slot", "version", 2);
    registry.resources.put("/subjects/slot/versions/1", Map.of("schema", slot));
    registry.resources.put("/subjects/slot/versions/2", Map.of("schema", newerSlot));
    registry.resources.put(
        "/subjects/page/versions/1", Map.of("schema", page, "references", List.of(second)));
    registry.resources.put(
        "/schemas/ids/7",
        Map.of(
            "schema",
            whole.toString().replace(slot, "\"Slot\""),
            "references",
            List.of(first, Map.of("name", "Page", "subject", "page", "version", 1))));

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
  void encryptedRecordsFailTheJobRatherThanBeingRejected() {
    Map<String, Object> rule =
        Map.of("name", "all", "type", "ENCRYPT_PAYLOAD", "mode", "WRITEREAD");
    registry.resources.put(
        "/schemas/ids/7",
        Map.of("schema", Wire.USER_SCHEMA, "ruleSet", Map.of("encodingRules", List.of(rule))));

    assertThatThrownBy(() -> decode(7))
        .isInstanceOf(ServiceException.class)
        .hasMessageContaining("schema 7");
  }

  @Test
  void aBriefOutageIsRiddenOut() {
    registry.failures.set(2);
    assertThat(decode(id)).isEqualTo(IMPRESSION);
  }

  @Test
  void anotherNodeAnswersForOneThatIsDown() throws IOException {
    try (FakeRegistry down = new FakeRegistry()) {
      down.failures.set(Integer.MAX_VALUE);
      connect(down.url() + ", " + registry.url(), Map.of("bearer.auth.token", FakeRegistry.TOKEN));

      assertThat(decode(id)).isEqualTo(IMPRESSION);
      assertThat(decode(registry.add(Wire.USER_SCHEMA))).isEqualTo(IMPRESSION);
      assertThat(down.requests).hasValue(1);
    }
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

  @Test
  void aGuidMayStandInAHeader() {
    UUID guid = new UUID(3, 4);
    registry.resources.put("/schemas/guids/" + guid, Map.of("schema", Wire.USER_SCHEMA));
    ConsumerRecord<byte[], byte[]> record = Records.of(Wire.userAvro(IMPRESSION));
    record
        .headers()
        .add(
            "__value_schema_id",
            ByteBuffer.allocate(17).put((byte) 1).putLong(3).putLong(4).array());
    assertThat(decoder.decode(record)).containsExactly(IMPRESSION);
  }

  @Test
  void jsonSchemaIsReadAndAJsonTopicPointsToTheRightFormat() {
    registry.resources.put("/schemas/ids/9", Map.of("schemaType", "JSON", "schema", "{}"));
    ConsumerRecord<byte[], byte[]> record = Records.of(Wire.confluent(9, Wire.json(IMPRESSION)));
    assertThat(
            Records.decoder(
                    Records.confluent(registry.url(), FakeRegistry.USER_INFO), Map.of(), null)
                .decode(record))
        .containsExactly(IMPRESSION);
    assertThat(
            Records.describe(Records.decoder(Records.JSON, Map.of(), null).decode(record).get(0)))
        .endsWith("the topic's format is confluent");
  }

  private void connect(String url, Map<String, String> properties) {
    decoder =
        Records.decoder(
            new TopicFormat(
                TopicFormat.Kind.CONFLUENT, RegistryAccess.of(url, properties, Duration.ZERO)),
            Wire.USER_FIELDS,
            null);
  }

  @Test
  void tlsAndBearerTokensAreUsed(@TempDir Path folder) throws Exception {
    Path store = Certificate.create(folder);
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(store.toFile(), Certificate.PASSWORD.toCharArray()),
        Certificate.PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    try (FakeRegistry secure = new FakeRegistry(server)) {
      int schema = secure.add(Wire.USER_SCHEMA);
      connect(secure.url(), Map.of("bearer.auth.token", FakeRegistry.TOKEN));
      assertThatThrownBy(() -> decode(schema)).hasMessageContaining("certification path");
      Map<String, String> trusting =
          new HashMap<>(
              Map.of(
                  "bearer.auth.token",
                  FakeRegistry.TOKEN,
                  "schema.registry.ssl.truststore.location",
                  store.toString(),
                  "schema.registry.ssl.truststore.password",
                  Certificate.PASSWORD));
      connect(secure.url(), trusting);
      assertThat(decode(schema)).isEqualTo(IMPRESSION);

      // The same loopback address, by a name that the certificate does not have.
      String otherName = secure.url().replace("127.0.0.1", "localhost");
      connect(otherName, trusting);
      assertThatThrownBy(() -> decode(schema)).hasMessageContaining("localhost found");
      trusting.put("schema.registry.ssl.endpoint.identification.algorithm", "");
      connect(otherName, trusting);
      assertThat(decode(schema)).isEqualTo(IMPRESSION);

      trusting.keySet().removeIf(name -> name.contains("truststore"));
      connect(otherName, trusting);
      assertThatThrownBy(() -> decode(schema)).hasMessageContaining("certification path");
    }
  }

  @Test
  void anIssuersTokenIsUsedAndAPropertyThatIsNotSupportedIsRefused() {
    registry.resources.put("/token", Map.of("access_token", FakeRegistry.TOKEN));
    connect(
        registry.url(),
        Map.of(
            "bearer.auth.issuer.endpoint.url",
            registry.url() + "/token",
            "bearer.auth.client.id",
            "reader",
            "bearer.auth.client.secret",
            "registry-s3cret"));
    assertThat(decode(id)).isEqualTo(IMPRESSION);
    assertThatThrownBy(() -> connect(registry.url(), Map.of("schema.registry.proxy.host", "x")))
        .hasMessageContaining("'proxy.host' is not supported");
  }

  @Test
  void anImpressionsTagKeepsItsTextWhateverTypeItsJsonSchemaNames() {
    String schema = "{\"properties\": {\"day\": {\"title\": \"io.debezium.time.Date\"}}}";
    registry.resources.put("/schemas/ids/9", Map.of("schemaType", "JSON", "schema", schema));
    byte[] json =
        new String(Wire.json(IMPRESSION), UTF_8)
            .replace("\"x\"", "\"day\": 20514, \"x\"")
            .getBytes(UTF_8);
    decoder =
        Records.decoder(
            Records.confluent(registry.url(), FakeRegistry.USER_INFO),
            Map.of("tags", "day+"),
            null);

    Input.Impression impression =
        (Input.Impression) decoder.decode(Records.of(Wire.confluent(9, json))).get(0);

    assertThat(impression.offer().tags()).isEqualTo(Map.of("day", List.of("20514")));
  }
}
