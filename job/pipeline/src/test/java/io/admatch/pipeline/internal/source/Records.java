package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.kafka.RegistryAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** Builds decoders and the records they are fed. */
final class Records {
  static final TopicFormat JSON = new TopicFormat(TopicFormat.Kind.JSON, null);

  private Records() {}

  static ConsumerRecord<byte[], byte[]> of(byte[] key, byte[] value, long timestamp) {
    return new ConsumerRecord<>(
        "topic",
        3,
        42,
        timestamp,
        TimestampType.CREATE_TIME,
        0,
        0,
        key,
        value,
        new RecordHeaders(),
        Optional.empty());
  }

  static ConsumerRecord<byte[], byte[]> of(byte[] value) {
    return of(null, value, 1000);
  }

  static RecordDecoder decoder(TopicFormat format, Map<String, String> fields, String schema) {
    Mapping mapping = Mapping.DEFAULT.withFields(fields);
    return new ImpressionFormat(format, mapping, schema, "click_through_rate").create();
  }

  static TopicFormat confluent(String url, String userInfo) {
    return new TopicFormat(
        TopicFormat.Kind.CONFLUENT,
        RegistryAccess.of(url, Map.of("basic.auth.user.info", userInfo), Duration.ofSeconds(2)));
  }

  /** An impression's id, or a rejection's reason and detail. */
  static String describe(Input input) {
    return input instanceof Input.Rejected rejected
        ? rejected.rejection().getReason() + ": " + rejected.rejection().getDetail()
        : ((Input.Impression) input).id();
  }

  /** Takes single quotes for double ones. */
  static byte[] json(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }
}
