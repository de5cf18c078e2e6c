package io.admatch.formats.internal.roster;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.text.FieldPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the roster's fields among a source's columns, under their own names or order systems'. */
public final class RosterColumns {
  /** An order's goal: the flight capacity in a row with both dates, and otherwise the capacity. */
  static final String GOAL = "goal";

  /** Only names whose meaning is certain, the most certain first. */
  private static final Map<String, List<String>> OTHER_NAMES =
      Map.of(
          "advertiser",
          List.of("advertiser id", "advertiser name"),
          "valuePerClick",
          List.of("cpc", "cost per click", "price per click", "cpc rate"),
          "contractCpm",
          List.of("cpm", "cpm rate"),
          "start",
          List.of(
              "start date",
              "start date time",
              "start time",
              "flight start",
              "flight start date",
              "starts at",
              "begin date"),
          "end",
          List.of(
              "end date", "end date time", "end time", "flight end", "flight end date", "ends at"),
          "paused",
          List.of("is paused"),
          GOAL,
          List.of(
              "impression goal",
              "impressions goal",
              "goal impressions",
              "booked impressions",
              "contracted impressions",
              "goal"));

  private final Mapping mapping;
  private final Set<String> unused;
  private final Map<String, FieldPath> paths = new HashMap<>();
  private final Map<String, String> renamed = new LinkedHashMap<>();
  private final Set<String> present = new HashSet<>();

  public RosterColumns(Collection<String> columns, Mapping mapping) {
    this.mapping = mapping;
    this.unused = new LinkedHashSet<>(columns);
    unused.remove("");
    List<String> fields = new ArrayList<>(Mapping.ADVERTISER_FIELDS);
    claim("segment", new FieldPath("segment"), columns);
    fields.forEach(field -> claim(field, mapping.path(field), columns));
    fields.add(GOAL);
    fields.stream()
        .filter(field -> !present.contains(field) && !mapping.isRemapped(field))
        .forEach(this::claimOtherName);
  }

  /** Every name that a roster's header may have, by which it is told from a title. */
  public static List<FieldPath> knownNames() {
    return OTHER_NAMES.values().stream().flatMap(List::stream).map(FieldPath::new).toList();
  }

  private void claim(String field, FieldPath path, Collection<String> columns) {
    paths.put(field, path);
    int number = 0;
    for (String column : columns) {
      if (++number == path.column()
          || path.matches(column)
          || (!path.steps().isEmpty() && path.steps().get(0).matches(column))) {
        present.add(field);
        unused.remove(column);
      }
    }
  }

  private void claimOtherName(String field) {
    for (String name : OTHER_NAMES.getOrDefault(field, List.of())) {
      for (String column : unused) {
        if (FieldPath.sameName(name, column)) {
          paths.put(field, new FieldPath(column));
          renamed.put(field, column);
          present.add(field);
          unused.remove(column);
          return;
        }
      }
    }
  }

  public boolean has(String field) {
    return present.contains(field);
  }

  public FieldPath path(String field) {
    return paths.getOrDefault(field, mapping.path(field));
  }

  /** The column that was taken for a field under another name, or null. */
  @Nullable String otherName(String field) {
    return renamed.get(field);
  }

  public Set<String> unused() {
    return unused;
  }

  /** The columns that hold rates or counts. */
  public List<FieldPath> numeric() {
    return Stream.of("valuePerClick", "contractCpm", "capacity", "flightCapacity", GOAL)
        .filter(this::has)
        .map(this::path)
        .toList();
  }
}
