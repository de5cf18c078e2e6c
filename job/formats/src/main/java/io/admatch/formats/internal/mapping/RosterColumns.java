package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides which of a source's columns each field of the roster is read from. A column from {@code
 * --field} wins, then the field's own name, and then the names that order systems use.
 */
public final class RosterColumns {
  public static final FieldPath SEGMENT = new FieldPath("segment");

  static final List<Field> RATES = List.of(Field.VALUE_PER_CLICK, Field.CONTRACT_CPM, Field.RATE);
  static final List<Field> NUMERIC =
      Stream.concat(
              RATES.stream(),
              Stream.of(Field.CAPACITY, Field.FLIGHT_CAPACITY, Field.GOAL, Field.BUDGET))
          .toList();

  /**
   * The fields for which every matching column is read, and not just the best. For example, a row
   * may have both an "Order status" and a "Line item status".
   */
  private static final Set<Field> MAY_HAVE_SEVERAL_COLUMNS =
      EnumSet.of(Field.STATUS, Field.ACTIVE, Field.PAUSED, Field.GOAL_TYPE, Field.BUDGET);

  /**
   * The fields of admatch's own roster schema. They are looked up in every row, because a JSON row
   * may have one that the first rows lack.
   */
  private static final Set<Field> SCHEMA_FIELDS =
      EnumSet.complementOf(
          EnumSet.of(
              Field.RATE,
              Field.RATE_TYPE,
              Field.CURRENCY,
              Field.GOAL,
              Field.GOAL_TYPE,
              Field.BUDGET,
              Field.STATUS,
              Field.ACTIVE,
              Field.LINE_ITEM_TYPE,
              Field.DELIVERY_PACING));

  private final Mapping mapping;
  private final List<String> names;
  private final Set<String> unread;
  private final Map<Field, List<Column>> columns = new EnumMap<>(Field.class);
  private final Set<Field> present = EnumSet.noneOf(Field.class);

  public RosterColumns(Collection<String> names, Mapping mapping) {
    this.mapping = mapping;
    this.names = List.copyOf(names);
    this.unread = new LinkedHashSet<>(names);
    unread.removeIf(
        name ->
            name.isEmpty()
                || SEGMENT.matches(name)
                || mapping.rosterOptions().ignoredColumns().stream()
                    .anyMatch(
                        ignored -> ignored.equals(name) || FieldPath.sameName(ignored, name)));
    for (Field field : Field.values()) {
      columns.put(field, new ArrayList<>(1));
      if (mapping.isRemapped(field.key())) {
        claimMapped(field, mapping.path(field.key()));
      }
    }
    claimByName();
    for (Field field : SCHEMA_FIELDS) {
      if (of(field).isEmpty()
          && !mapping.isIgnored(field.key())
          && names.stream().noneMatch(new FieldPath(field.key())::matches)) {
        of(field).add(Column.absent(field));
      }
    }
  }

  private void claimMapped(Field field, FieldPath path) {
    String name = path.toString();
    for (int i = 0; i < names.size(); i++) {
      String column = names.get(i);
      boolean whole = i + 1 == path.column() || path.matches(column);
      if (whole || (!path.steps().isEmpty() && path.steps().get(0).matches(column))) {
        name = whole && !names.contains(name) ? column : name;
        unread.remove(column);
        present.add(field);
      }
    }
    ColumnNames.Meaning meaning = ColumnNames.meaningOf(name);
    of(field)
        .add(
            new Column(
                path,
                name,
                Heading.of(name),
                meaning == null ? null : meaning.field(),
                FieldPath.sameName(name, field.key()),
                true));
  }

  private void claimByName() {
    Map<String, ColumnNames.Meaning> known = new LinkedHashMap<>();
    for (String name : unread) {
      ColumnNames.Meaning meaning = ColumnNames.meaningOf(name);
      if (meaning != null) {
        known.put(name, meaning);
      }
    }
    known.entrySet().stream()
        .sorted(Comparator.comparingInt(each -> each.getValue().doubt()))
        .forEach(each -> claim(each.getKey(), each.getValue()));
  }

  private void claim(String name, ColumnNames.Meaning meaning) {
    Field field = meaning.field();
    if (mapping.isIgnored(field.key())) {
      unread.remove(name);
      return;
    }
    // A second rate with a remark, such as "CPC (average)" beside the booked CPM, is a figure from
    // a report.
    boolean isReportFigure =
        meaning.doubt() >= ColumnNames.WITH_REMARK && RATES.contains(field) && hasRate();
    boolean needsOption =
        (field == Field.LINE_ITEM_TYPE || field == Field.DELIVERY_PACING)
            && !mapping.rosterOptions().readsLineItemTypes();
    if (isReportFigure
        || needsOption
        || mapping.isRemapped(field.key())
        || (has(field) && !MAY_HAVE_SEVERAL_COLUMNS.contains(field))) {
      return;
    }
    boolean own = meaning.doubt() == 0;
    of(field)
        .add(
            new Column(
                new FieldPath(own && SCHEMA_FIELDS.contains(field) ? field.key() : name),
                name,
                Heading.of(name),
                field,
                own,
                false));
    unread.remove(name);
    present.add(field);
  }

  public boolean has(Field field) {
    return present.contains(field);
  }

  public boolean hasRate() {
    return RATES.stream().anyMatch(this::has);
  }

  List<Column> of(Field field) {
    return requireNonNull(columns.get(field));
  }

  /** The path of the field's first column, or the field's own name if it has no column. */
  public FieldPath path(Field field) {
    return of(field).isEmpty() ? new FieldPath(field.key()) : of(field).get(0).path();
  }

  /** The paths of the given fields, leaving out the fields that the source lacks. */
  public List<FieldPath> paths(List<Field> fields) {
    return fields.stream().filter(this::has).map(this::path).toList();
  }

  public List<FieldPath> rates() {
    return paths(RATES);
  }

  /** The columns that hold rates, goals or budgets. */
  public List<FieldPath> numeric() {
    return paths(NUMERIC);
  }

  /** The columns that no field is read from, and that the user has not said to ignore. */
  public Set<String> unread() {
    return unread;
  }
}
