package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.JsonRows;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.TreeRow;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads an impression's tags from text such as {@code slot=feed|region=south}, from an object or a
 * list, or from one field for each tag. A value that cannot be a tag is skipped. Only an unusable
 * workbook cell, such as {@code #REF!}, rejects the impression.
 */
final class TagReader {
  private static final List<FieldPath> BY_NUMBER = List.of(new FieldPath("1"), new FieldPath("2"));

  private final FieldPath list;
  private final List<FieldPath> fields;

  TagReader(Mapping mapping) {
    this.list = mapping.path("tags");
    this.fields = mapping.tagPaths();
  }

  Map<String, List<String>> read(Row row) throws BadRecordException {
    Object whole = fields.isEmpty() ? valueAt(row, list) : null;
    if (fields.isEmpty() && whole == null) {
      return Map.of();
    }
    Map<String, List<String>> tags = new LinkedHashMap<>();
    for (FieldPath field : fields) {
      addValues(field.toString(), valueAt(row, field), tags);
    }
    if (whole instanceof String text && (text.charAt(0) == '{' || text.charAt(0) == '[')) {
      whole = requireNonNullElse(JsonRows.inCell(text), text);
    }
    if (whole instanceof String text) {
      for (int start = 0, end; start <= text.length(); start = end + 1) {
        end = text.indexOf('|', start);
        end = end < 0 ? text.length() : end;
        addItem(text.substring(start, end), tags);
      }
    } else if (whole instanceof List<?> items) {
      for (Object item : items) {
        addEntry(item, tags);
      }
    } else {
      addNested(whole, tags);
    }
    return tags;
  }

  private static @Nullable Object valueAt(Row row, FieldPath path) throws BadRecordException {
    try {
      Object value = row.get(path);
      return value == null || Fields.isBlank(value) ? null : value;
    } catch (BadRecordException e) {
      if (e.field() != null) {
        throw e;
      }
      // An error without a field means that several fields match the path. The tag is then left
      // out.
      return null;
    }
  }

  /**
   * Adds one item of a list of tags. Exports often save a map as such a list, with items like
   * {@code ["slot", "top"]} or {@code {"key": "slot", "value": "top"}}.
   */
  private static void addEntry(@Nullable Object item, Map<String, List<String>> tags)
      throws BadRecordException {
    if (item instanceof List<?> pair && pair.size() == 2 && isScalar(pair.get(0))) {
      addValues(pair.get(0).toString(), pair.get(1), tags);
      return;
    }
    if (item instanceof Map<?, ?> || item instanceof IndexedRecord) {
      TreeRow entry = new TreeRow(item);
      List<String> names = entry.names().stream().map(FieldPath::lettersOf).toList();
      int key = Math.max(names.indexOf("key"), names.indexOf("name"));
      int value = Math.max(names.indexOf("value"), names.indexOf("values"));
      if (names.size() == 2 && key >= 0 && value >= 0) {
        addValues(
            String.valueOf(entry.get(BY_NUMBER.get(key))), entry.get(BY_NUMBER.get(value)), tags);
        return;
      }
    }
    addNested(item, tags);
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
      values.stream().filter(TagReader::isScalar).forEach(each -> addValues(key, each, tags));
    } else if (isScalar(value)) {
      String text = String.valueOf(value);
      add(key, text, tags);
      // Exporters turn a column of whole numbers into floats if it has a blank, so 803 becomes
      // 803.0. Both spellings are added, since an order may target either.
      if (value instanceof Number number
          && text.indexOf('.') >= 0
          && number.doubleValue() == (double) number.longValue()) {
        add(key, Long.toString(number.longValue()), tags);
      }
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
