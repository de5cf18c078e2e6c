package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * A row of nested maps, lists and Avro records, which is what JSON, Avro and Parquet decode to.
 *
 * @param envelope the record that wrapped this row, or null. A nested path that the row lacks, such
 *     as {@code payload.id}, is looked up there.
 */
public record TreeRow(Object root, @Nullable TreeRow envelope) implements Row {
  public TreeRow(Object root) {
    this(root, null);
  }

  @Override
  public @Nullable Object get(FieldPath path) throws BadRecordException {
    Object value = find(path);
    return value != null || envelope == null || path.steps().size() < 2
        ? value
        : envelope.get(path);
  }

  private @Nullable Object find(FieldPath path) throws BadRecordException {
    if (path.column() > 0) {
      List<String> names = names();
      return path.column() > names.size() ? null : exactChild(root, names.get(path.column() - 1));
    }
    // A flattened export has dots in its field names, so the whole path is first tried as one
    // name.
    Object node = path.steps().size() == 1 ? null : exactChild(root, path.toString());
    if (node != null) {
      return node;
    }
    node = root;
    for (FieldPath step : path.steps()) {
      node = child(node, step);
      if (node == null) {
        return null;
      }
    }
    return node;
  }

  /**
   * The name of the row's Avro or Connect schema. It is "" if the schema has no name, and null if
   * there is no schema.
   */
  public @Nullable String schemaName() {
    if (root instanceof GenericRecord avro) {
      return avro.getSchema().getFullName();
    }
    return envelope != null && exactChild(envelope.root, "schema") instanceof Map<?, ?> schema
        ? Objects.toString(schema.get("name"), "")
        : null;
  }

  /** The names of the top-level fields. */
  public List<String> names() {
    return namesIn(root);
  }

  private static @Nullable Object child(Object node, FieldPath step) throws BadRecordException {
    if (node instanceof List<?> list) {
      boolean isIndex = step.column() > 0 || step.toString().equals("0");
      return isIndex && step.column() < list.size()
          ? requireNonNullElse(list.get(step.column()), "")
          : null;
    }
    Object exact = exactChild(node, step.toString());
    if (exact != null) {
      return exact;
    }
    String found = null;
    for (String name : namesIn(node)) {
      if (step.matches(name)) {
        if (found != null) {
          throw new BadRecordException(
              RejectionReason.UNDECODABLE,
              "several fields could be " + step + ": " + Texts.quote(List.of(found, name)));
        }
        found = name;
      }
    }
    return found == null ? null : exactChild(node, found);
  }

  private static @Nullable Object exactChild(Object node, String name) {
    if (node instanceof Map<?, ?> map && map.containsKey(name)) {
      return requireNonNullElse(map.get(name), "");
    }
    if (node instanceof GenericRecord avro && avro.hasField(name)) {
      return requireNonNullElse(avro.get(name), "");
    }
    return null;
  }

  private static List<String> namesIn(Object node) {
    List<String> names = new ArrayList<>();
    if (node instanceof Map<?, ?> map) {
      map.keySet().forEach(name -> names.add(String.valueOf(name)));
    } else if (node instanceof GenericRecord avro) {
      avro.getSchema().getFields().forEach(field -> names.add(field.name()));
    }
    return names;
  }
}
