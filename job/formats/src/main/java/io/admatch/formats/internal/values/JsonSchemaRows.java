package io.admatch.formats.internal.values;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decodes JSON records of one JSON Schema, with the types that Connect's converter names in it. */
public final class JsonSchemaRows {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** In the form of the schema in Connect's envelope. Empty if it names no type. */
  private final Map<String, Object> types;

  public JsonSchemaRows(String schema) {
    JsonNode root = parse(schema);
    types = typesIn(root);
    if (!types.isEmpty()) {
      types.put("name", root.path("title").asText());
    }
  }

  /** Decodes a record that fills the bytes from an offset on. */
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
    // Anyone's schema has titles, and one that says "Timestamp" promises no unit.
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

  /** An optional field is one of null and its type. */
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
