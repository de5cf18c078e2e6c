package io.admatch.pipeline.internal.kafka;

import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.schema.Beacon;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/**
 * How a schema that admatch writes gets its id, by the properties of Confluent's serializers.
 *
 * @param isAutomatic whether a schema that the registry lacks is registered, or must be there
 * @param ignored the names of the user's properties on which admatch does not act, such as
 *     use.latest.version
 */
public record Registration(
    boolean isAutomatic, boolean normalizes, Naming naming, List<String> ignored)
    implements Serializable {
  private static final String NAMING = "value.subject.name.strategy";

  /** How the subject is named. */
  enum Naming {
    TOPIC,
    RECORD,
    TOPIC_RECORD
  }

  static Registration of(Map<String, String> properties) {
    return new Registration(
        flag(properties, "auto.register.schemas", true),
        flag(properties, "normalize.schemas", false),
        naming(properties.getOrDefault(NAMING, "TopicNameStrategy")),
        Stream.of(
                "use.latest.version",
                "use.latest.with.metadata",
                "use.schema.id",
                "use.schema.guid",
                "context.name.strategy",
                "value.schema.id.serializer")
            .filter(name -> !properties.getOrDefault(name, "false").strip().matches("false|-1|"))
            .toList());
  }

  private static boolean flag(Map<String, String> properties, String name, boolean otherwise) {
    return switch (properties.getOrDefault(name, "" + otherwise).strip().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new UnusableInputException(name + " must be true or false");
    };
  }

  private static Naming naming(String className) {
    return switch (className.strip().replace("io.confluent.kafka.serializers.subject.", "")) {
      case "TopicNameStrategy" -> Naming.TOPIC;
      case "RecordNameStrategy" -> Naming.RECORD;
      case "TopicRecordNameStrategy" -> Naming.TOPIC_RECORD;
      default ->
          throw new UnusableInputException(
              NAMING
                  + " must be Confluent's TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy");
    };
  }

  String subject(String topic, Schema schema) {
    return switch (naming) {
      // A beacon is no version of an impression, so it cannot share the topic's subject.
      case TOPIC ->
          topic + "-" + (schema.equals(Beacon.getClassSchema()) ? schema.getFullName() : "value");
      case RECORD -> schema.getFullName();
      case TOPIC_RECORD -> topic + "-" + schema.getFullName();
    };
  }
}
