package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Reads an impression's tags. Nothing in them is ever a fault: what is no tag is left out. */
final class TagReader {
  private final FieldPath list;
  private final List<FieldPath> fields;

  TagReader(Mapping mapping) {
    this.list = mapping.path("tags");
    this.fields = mapping.tagPaths();
  }

  Map<String, List<String>> read(Row row) {
    Object whole = fields.isEmpty() ? valueAt(row, list) : null;
    if (fields.isEmpty() && whole == null) {
      return Map.of();
    }
    Map<String, List<String>> tags = new LinkedHashMap<>();
    for (FieldPath field : fields) {
      addValues(field.toString(), valueAt(row, field), tags);
    }
    if (whole instanceof String text) {
      for (int start = 0, end; start <= text.length(); start = end + 1) {
        end = text.indexOf('|', start);
        end = end < 0 ? text.length() : end;
        addItem(text.substring(start, end), tags);
      }
    } else if (whole instanceof List<?> items) {
      items.forEach(item -> addNested(item, tags));
    } else {
      addNested(whole, tags);
    }
    return tags;
  }

  private static @Nullable Object valueAt(Row row, FieldPath path) {
    try {
      Object value = row.get(path);
      return value == null || Fields.isBlank(value) ? null : value;
    } catch (BadRecordException severalMatch) {
      return null;
    }
  }

  private static void addNested(@Nullable Object item, Map<String, List<String>> tags) {
    if (item instanceof Map<?, ?> object) {
      object.forEach((key, value) -> addValues(String.valueOf(key), value, tags));
    } else if (item instanceof IndexedRecord avro) {
      avro.getSchema()
          .getFields()
          .forEach(field -> addValues(field.name(), avro.get(field.pos()), tags));
    } else if (isScalar(item)) {
      addItem(String.valueOf(item), tags);
    }
  }

  private static void addItem(String item, Map<String, List<String>> tags) {
    int equals = item.indexOf('=');
    add(
        equals < 0 ? item : item.substring(0, equals),
        equals < 0 ? "" : item.substring(equals + 1),
        tags);
  }

  private static void addValues(
      String key, @Nullable Object value, Map<String, List<String>> tags) {
    if (value instanceof List<?> values) {
      values.stream().filter(TagReader::isScalar).forEach(each -> add(key, each.toString(), tags));
    } else if (isScalar(value)) {
      add(key, String.valueOf(value), tags);
    }
  }

  private static boolean isScalar(@Nullable Object value) {
    return value instanceof CharSequence
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof GenericEnumSymbol
        || value instanceof LocalDate;
  }

  private static void add(String key, String value, Map<String, List<String>> tags) {
    String name = Texts.trim(key);
    if (!name.isEmpty()) {
      tags.computeIfAbsent(name, k -> new ArrayList<>(1)).add(Texts.trim(value));
    }
  }
}
