package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Builds Parquet's records as the maps and lists that JSON would give. */
final class ParquetRecords extends RecordMaterializer<Map<String, @Nullable Object>> {
  private final Group root;

  ParquetRecords(MessageType schema) {
    root = new Group(schema, record -> {});
  }

  @Override
  public Map<String, @Nullable Object> getCurrentRecord() {
    return root.fields;
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }

  private static final class Group extends GroupConverter {
    private final GroupType type;
    private final Consumer<Object> parent;
    private final List<Converter> children = new ArrayList<>();
    private Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    Group(GroupType type, Consumer<Object> parent) {
      this.type = type;
      this.parent = parent;
      for (Type child : type.getFields()) {
        Consumer<Object> setter = value -> set(child, value);
        children.add(
            child.isPrimitive()
                ? new ParquetValues(child.asPrimitiveType(), setter)
                : new Group(child.asGroupType(), setter));
      }
    }

    @SuppressWarnings("unchecked") // Every repeated field starts as such a list.
    private void set(Type child, Object value) {
      if (child.isRepetition(Type.Repetition.REPEATED)) {
        ((List<Object>) requireNonNull(fields.get(child.getName()))).add(value);
      } else {
        fields.put(child.getName(), value);
      }
    }

    @Override
    public Converter getConverter(int index) {
      return children.get(index);
    }

    @Override
    public void start() {
      fields = new LinkedHashMap<>();
      for (Type child : type.getFields()) {
        fields.put(
            child.getName(),
            child.isRepetition(Type.Repetition.REPEATED) ? new ArrayList<>() : null);
      }
    }

    @Override
    public void end() {
      parent.accept(simplified());
    }

    /**
     * Returns this group as a list or a map if it is one, and otherwise as its fields. Parquet
     * stores a list or a map as a group around one repeated field.
     */
    private Object simplified() {
      LogicalTypeAnnotation kind = type.getLogicalTypeAnnotation();
      if (kind == null
          || fields.size() != 1
          || !(fields.values().iterator().next() instanceof List<?> items)) {
        return fields;
      }
      if (kind instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation) {
        // The standard layout wraps each element in a group of one field. Older writers repeat the
        // element itself, and call it array or *_tuple if it is a group.
        Type repeated = type.getType(0);
        boolean wrapped =
            !repeated.isPrimitive()
                && repeated.asGroupType().getFieldCount() == 1
                && !repeated.getName().matches("array|.*_tuple");
        return wrapped
            ? items.stream()
                .map(
                    item ->
                        item instanceof Map<?, ?> wrapper
                            ? wrapper.values().iterator().next()
                            : item)
                .toList()
            : items;
      }
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (Object item : items) {
        if (item instanceof Map<?, ?> pair) {
          Iterator<?> parts = pair.values().iterator();
          map.put(String.valueOf(parts.next()), parts.hasNext() ? parts.next() : null);
        }
      }
      return map;
    }
  }
}
