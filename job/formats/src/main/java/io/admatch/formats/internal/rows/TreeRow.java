package io.admatch.formats.internal.rows;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** A row of nested maps, lists and Avro records, as JSON and Avro decode to. */
public record TreeRow(Object root) implements Row {

  @Override
  public @Nullable Object get(FieldPath path) throws BadRecordException {
    if (path.column() > 0) {
      List<String> names = List.copyOf(namesIn(root));
      return path.column() > names.size() ? null : child(root, names.get(path.column() - 1));
    }
    // Flattened exports have dots in their names.
    Object node = path.steps().size() == 1 ? null : exactChild(root, path.toString());
    if (node != null) {
      return node;
    }
    node = root;
    for (String step : path.steps()) {
      node = child(node, step);
      if (node == null) {
        return null;
      }
    }
    return node;
  }

  /** The names of the top-level fields. */
  public Collection<String> names() {
    return namesIn(root);
  }

  private static @Nullable Object child(Object node, String name) throws BadRecordException {
    if (node instanceof List<?> list) {
      int index = name.matches("\\d{1,9}") ? Integer.parseInt(name) : list.size();
      return index < list.size() ? requireNonNullElse(list.get(index), "") : null;
    }
    Object exact = exactChild(node, name);
    if (exact != null) {
      return exact;
    }
    List<String> alike =
        namesIn(node).stream().filter(other -> FieldPath.sameName(name, other)).toList();
    if (alike.size() > 1) {
      throw new BadRecordException(
          Fault.UNDECODABLE, "several fields could be " + name + ": " + Texts.quote(alike));
    }
    return alike.isEmpty() ? null : exactChild(node, alike.get(0));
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

  private static Collection<String> namesIn(Object node) {
    if (node instanceof Map<?, ?> map) {
      return map.keySet().stream().map(String::valueOf).toList();
    }
    if (node instanceof GenericRecord avro) {
      return avro.getSchema().getFields().stream().map(Schema.Field::name).toList();
    }
    return List.of();
  }
}
