package io.admatch.pipeline.internal.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import io.admatch.formats.internal.values.Texts;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rule set that a registry keeps with a schema, for encryption, migration or validation.
 * Confluent's serializers run those rules, and admatch runs none.
 */
record DataRules(JsonNode ruleSet) {
  static DataRules of(JsonNode schema) {
    return new DataRules(schema.path("ruleSet"));
  }

  private Stream<JsonNode> enabled(String... groups) {
    return Stream.of(groups)
        .flatMap(group -> ruleSet.path(group).valueStream())
        .filter(rule -> !rule.path("disabled").asBoolean());
  }

  /** Whether producers transform whole records, as by encrypting them, so that none can be read. */
  boolean encodeWholeRecords() {
    return enabled("encodingRules").findAny().isPresent();
  }

  /** Leaves out the rules that only a producer runs. */
  Optional<String> warningForReader(Object id) {
    return namesExceptModes("WRITE")
        .map(
            names ->
                "Schema %s has rules that admatch does not run: %s. It reads the records as they were written, so an encrypted field stays encrypted and a migration is not applied. Make sure that it uses no such field."
                    .formatted(id, names));
  }

  /** Leaves out the rules that only a consumer runs. */
  Optional<String> warningForWriter(String subject) {
    return namesExceptModes("READ|UPGRADE|DOWNGRADE|UPDOWN")
        .map(
            names ->
                "Subject %s has rules that admatch does not run: %s. It writes its records without encrypting, changing or checking them."
                    .formatted(subject, names));
  }

  private Optional<String> namesExceptModes(String modes) {
    List<String> names =
        enabled("domainRules", "migrationRules", "encodingRules")
            .filter(rule -> !rule.path("mode").asText().matches(modes))
            .map(rule -> rule.path("name").asText() + " (" + rule.path("type").asText() + ")")
            .toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(Texts.firstFew(names));
  }
}
