package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The columns to look for in a file of impressions. */
record ImpressionColumns(Mapping mapping) implements WantedFields {
  private Stream<FieldPath> fields() {
    Stream<FieldPath> ofImpressions =
        Mapping.IMPRESSION_FIELDS.stream().flatMap(field -> mapping.pathsOf(field).stream());
    Stream<FieldPath> ofBeacons =
        Mapping.BEACON_FIELDS.stream()
            .flatMap(
                field ->
                    Stream.concat(
                        mapping.forBeacons().pathsOf(field).stream(),
                        Stream.of(new FieldPath(field))));
    return switch (mapping.beacons()) {
      case NONE -> ofImpressions;
      case AMONG_IMPRESSIONS -> Stream.concat(ofImpressions, ofBeacons);
      case ALL -> ofBeacons;
    };
  }

  @Override
  public int score(List<String> names) {
    return (int) fields().filter(path -> WantedFields.has(names, path)).count();
  }

  @Override
  public boolean suffices(List<String> names) {
    if (mapping.beacons() == Mapping.Beacons.ALL) {
      return WantedFields.has(names, mapping.path("beacon"))
          || WantedFields.has(names, new FieldPath("beacon"));
    }
    boolean weighed =
        WantedFields.has(names, mapping.path("weight"))
            || WantedFields.has(names, mapping.path("candidateWeights"));
    boolean timed = WantedFields.has(names, mapping.path("timestamp"));
    return (weighed || (mapping.defaults().weight() != null && timed))
        && (mapping.segment() != null || WantedFields.has(names, mapping.segmentPaths().get(0)));
  }

  @Override
  public List<FieldPath> numeric(List<String> names) {
    return List.of(mapping.path("weight"), mapping.path("exchangeCpm"));
  }

  @Override
  public List<FieldPath> projection() {
    Vocabulary.Field currency = Vocabulary.Field.CURRENCY;
    Stream<String> names =
        Stream.concat(
            Stream.of(currency.key(), mapping.path("exchangeCpm") + "cur"),
            currency.otherNames().stream());
    return Stream.concat(fields(), names.map(FieldPath::new)).toList();
  }

  @Override
  public String sheetOption() {
    return "--sheet";
  }

  /**
   * Returns the mapping with paths for the weight and price columns whose names add a unit, such as
   * "Weight (percent)".
   */
  Mapping withUnitsIn(Collection<String> names) {
    Mapping found = mapping;
    for (String field : List.of("weight", "exchangeCpm")) {
      for (String name : names) {
        Heading heading = Heading.of(name);
        if (names.stream().noneMatch(mapping.path(field)::matches)
            && heading.remarks().isEmpty()
            && FieldPath.sameName(field, heading.letters())) {
          found = found.withDefault(field, name);
        }
      }
    }
    return found;
  }

  /** Warns if no exchange price is given, although an unread column looks like one. */
  List<Note> notes(RowReader reader) {
    List<String> prices =
        reader.columns().stream()
            .filter(
                name ->
                    fields().noneMatch(path -> path.matches(name))
                        && !FieldPath.lettersOf(name).matches(".*(bidid|time|type|cur|currency)")
                        && Heading.wordsOf(name).stream().anyMatch(Vocabulary.Word.PRICE::is))
            .toList();
    return prices.isEmpty()
            || reader.has(mapping.path("exchangeCpm"))
            || mapping.defaults().exchangeCpm() != null
        ? List.of()
        : List.of(
            Note.warning(
                "The exchange is taken to pay nothing, and %s is not read. If that is its price for a thousand impressions, add --field 'exchange_cpm=%s'."
                    .formatted(Texts.firstFew(prices), Texts.printable(prices.get(0), 60))));
  }
}
