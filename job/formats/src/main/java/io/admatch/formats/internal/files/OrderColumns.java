package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.ColumnNames;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.util.ArrayList;
import java.util.List;

/** The columns to look for in a roster file. */
record OrderColumns(Mapping mapping) implements WantedFields {
  @Override
  public int score(List<String> names) {
    long mapped =
        Mapping.ADVERTISER_FIELDS.stream()
            .filter(
                field -> mapping.isRemapped(field) && WantedFields.has(names, mapping.path(field)))
            .count();
    return ColumnNames.countIn(names)
        + (int) mapped
        + (WantedFields.has(names, RosterColumns.SEGMENT) ? 1 : 0);
  }

  @Override
  public boolean suffices(List<String> names) {
    return required(new RosterColumns(names, mapping)).stream()
        .allMatch(path -> WantedFields.has(names, path));
  }

  boolean lacksRate(RosterColumns columns) {
    return !columns.hasRate() && !columns.has(Field.RESERVATION);
  }

  List<FieldPath> required(RosterColumns columns) {
    List<FieldPath> required =
        new ArrayList<>(mapping.segment() == null ? List.of(RosterColumns.SEGMENT) : List.of());
    for (Field field : Field.values()) {
      if (field == Field.ADVERTISER
          || mapping.isRemapped(field.key())
          || (field == Field.VALUE_PER_CLICK && lacksRate(columns))) {
        required.add(columns.path(field));
      }
    }
    return required;
  }

  @Override
  public List<FieldPath> numeric(List<String> names) {
    return new RosterColumns(names, mapping).rates();
  }

  @Override
  public List<FieldPath> projection() {
    return List.of();
  }

  @Override
  public String sheetOption() {
    return "--advertisers-sheet";
  }
}
