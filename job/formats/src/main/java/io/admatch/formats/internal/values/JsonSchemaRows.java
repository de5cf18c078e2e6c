package io.admatch.formats.internal.values;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decodes JSON records that were written with one JSON Schema from a registry. The schema is used
 * only to find Kafka Connect's decimals, dates and times, and not for validation.
 */
public final class JsonSchemaRows {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * The schema's Connect types, laid out like the {@code schema} of Connect's envelope so that
   * {@link ConnectTypes} can apply them. The map is empty if the schema has no such type.
   */
  private final Map<String, Object> types;

  public JsonSchemaRows(String schema) {
    JsonNode root = parse(schema);
    types = typesIn(root);
    if (!types.isEmpty()) {
      types.put("name", root.path("title").asText());
    }
  }

  /** Decodes one record, which takes up all the bytes from the offset to the end. */
  public TreeRow decode(byte[] bytes, int offset) throws BadRecordException {
    TreeRow row = JsonRows.decode(Arrays.copyOfRange(bytes, offset, bytes.length));
    return types.isEmpty()
        ? row
        : ConnectTypes.unwrap(Map.of("schema", types, "payload", row.root()));
  }

  private static JsonNode parse(String schema) {
    try {
      return JSON.readTree(schema);
    } catch (JsonProcessingException recordsAreReadableWithoutIt) {
      return JSON.missingNode();
    }
  }

  private static Map<String, Object> typesIn(JsonNode schema) {
    JsonNode required = withoutNull(schema);
    Map<String, Object> type = new HashMap<>();
    // Only a title in Connect's or Debezium's namespace names a type. A plain title such as
    // "Timestamp" says nothing about the unit.
    String title = required.path("title").asText();
    if (ConnectTypes.NAMESPACE.matcher(title).lookingAt()) {
      type.put("name", title);
      type.put(
          "parameters",
          Map.of("scale", required.path("connect.parameters").path("scale").asText()));
    }
    List<Map<String, Object>> fields = new ArrayList<>();
    for (Map.Entry<String, JsonNode> property : required.path("properties").properties()) {
      Map<String, Object> field = typesIn(property.getValue());
      if (!field.isEmpty()) {
        field.put("field", property.getKey());
        fields.add(field);
      }
    }
    if (!fields.isEmpty()) {
      type.put("fields", fields);
    }
    return type;
  }

  /** Returns the type of an optional field, which Connect writes as a {@code oneOf} with null. */
  private static JsonNode withoutNull(JsonNode schema) {
    List<JsonNode> choices =
        schema
            .path("oneOf")
            .valueStream()
            .filter(choice -> !choice.path("type").asText().equals("null"))
            .toList();
    return choices.size() == 1 ? choices.get(0) : schema;
  }
}
