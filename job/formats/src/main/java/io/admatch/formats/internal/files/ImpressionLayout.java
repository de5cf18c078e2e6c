package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.mapping.ColumnNames;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read one file of impressions or beacons, as worked out from a first look at it.
 *
 * @param format the user's settings, adjusted to this file
 * @param bidRequests the reader for OpenRTB, or null if the rows are not bid requests
 * @param notes the assumptions that the user should be told of
 */
record ImpressionLayout(
    DataFile file, FileFormat format, @Nullable BidRequests bidRequests, List<Note> notes) {
  static ImpressionLayout of(
      DataFile file, FileFormat format, BidRequests openRtb, boolean forceOpenRtb)
      throws IOException {
    List<Note> notes = new ArrayList<>();
    Mapping mapping = format.mapping();
    if (mapping.beacons() == Mapping.Beacons.ALL) {
      return ofBeacons(file, format);
    }
    if (!format.header() && Mapping.BASIC_FIELDS.stream().noneMatch(mapping::isRemapped)) {
      for (String field : Mapping.BASIC_FIELDS) {
        if (!field.equals("weight") || mapping.defaults().weight() == null) {
          mapping = mapping.withDefault(field, "" + (Mapping.BASIC_FIELDS.indexOf(field) + 1));
        }
      }
    }
    FileMapping fitter = new FileMapping(other -> open(file, format.with(other)), notes::add);
    Mapping named =
        format.header()
            ? fitter.withoutPathsIfRecorded(
                mapping, Mapping.IMPRESSION_FIELDS, Mapping.BASIC_FIELDS)
            : mapping;
    try (RowReader reader = open(file, format.with(named))) {
      named = new ImpressionColumns(named).withUnitsIn(reader.columns());
      boolean hasOwnFields =
          reader.has(named.path("candidateWeights"))
              || reader.has(named.path("weight"))
              || named.defaults().weight() != null;
      if (reader.isJson()
          && reader.has(new FieldPath("imp[0].id"))
          && (forceOpenRtb || !hasOwnFields)) {
        return new ImpressionLayout(file, format.with(openRtb.complete(named)), openRtb, notes);
      }
      check(file, reader, format.with(named));
      if (named.beacons() == Mapping.Beacons.NONE && reader.has(named.path("beacon"))) {
        notes.add(
            Note.warning(
                "The column 'beacon' is read only under --confirm-within, so every row is taken for an impression, and a beacon is billed as one."));
      }
      notes.addAll(new ImpressionColumns(named).notes(reader));
    }
    FieldPath time = named.path("timestamp");
    return new ImpressionLayout(
        file,
        format.with(
            fitter.withTimeFormat(named, reader -> reader.has(time) ? List.of(time) : List.of())),
        null,
        notes);
  }

  private static ImpressionLayout ofBeacons(DataFile file, FileFormat format) throws IOException {
    Mapping mapping = format.mapping().forBeacons();
    try (RowReader reader = open(file, format)) {
      Map<String, String> fields = new HashMap<>(mapping.fields());
      fields
          .keySet()
          .removeIf(
              field ->
                  !mapping.pathsOf(field).stream().allMatch(reader::has)
                      && reader.has(new FieldPath(field)));
      Mapping named = mapping.withFields(fields);
      for (String field : List.of("beacon", "id", "timestamp", "segment")) {
        if ((!field.equals("segment") || named.segment() == null)
            && !reader.columns().isEmpty()
            && !named.pathsOf(field).stream().allMatch(reader::has)) {
          throw new UnusableInputException(
              "%s: no column %s; %s. Name the beacons' column with --field %s=NAME"
                  .formatted(
                      file.name(),
                      Texts.quote(named.path(field)),
                      DataFile.describeColumns(reader),
                      field.equals("beacon") ? field : "beacon_" + field));
        }
      }
      List<Note> notes = new ArrayList<>(unreadOrderColumn(file, reader, named));
      FileMapping fitter = new FileMapping(other -> open(file, format.with(other)), notes::add);
      return new ImpressionLayout(
          file,
          format.with(fitter.withTimeFormat(named, any -> List.of(named.path("timestamp")))),
          null,
          notes);
    }
  }

  private static List<Note> unreadOrderColumn(DataFile file, RowReader beacons, Mapping mapping) {
    return beacons.columns().stream()
        .filter(
            name -> !beacons.has(mapping.path("advertiser")) && ColumnNames.mayNameAnOrder(name))
        .filter(name -> !mapping.path("id").matches(name))
        .limit(1)
        .map(
            name ->
                Note.warning(
                        "The column %s is not read, so a beacon confirms whichever order was assigned. If it names the order whose ad was shown, add --field 'beacon_advertiser=%s'."
                            .formatted(Texts.quote(name), Texts.printable(name, 60)))
                    .about(file.name()))
        .toList();
  }

  /**
   * Whether the rows have ids of their own, and not just line numbers. A file without rows lacks
   * none.
   */
  boolean hasIds() throws IOException {
    try (RowReader reader = open()) {
      return bidRequests != null
          || reader.columns().isEmpty()
          || reader.has(format.mapping().path("id"));
    }
  }

  boolean isJson() throws IOException {
    try (RowReader reader = open()) {
      return reader.isJson();
    }
  }

  private static void check(DataFile file, RowReader reader, FileFormat format) {
    Mapping mapping = format.mapping();
    if (mapping.defaults().weight() == null && !reader.has(mapping.path("candidateWeights"))) {
      if (reader.has(mapping.path("beacon")) && !reader.has(mapping.path("weight"))) {
        throw new UnusableInputException(
            file.name()
                + ": it has a column 'beacon' and no weight. Give a file of beacons with --beacons, and the weight of impressions that have none with --weight");
      }
      file.require(mapping.path("weight"), reader);
    }
    for (String field : Mapping.IMPRESSION_FIELDS) {
      // A JSON file's first rows may well lack a field that is optional in each.
      boolean optional = reader.isJson() && !Mapping.BASIC_FIELDS.contains(field);
      if ((mapping.isRemapped(field) && !optional)
          || (field.equals("segment") && mapping.segment() == null)) {
        mapping.pathsOf(field).forEach(path -> file.require(path, reader));
      }
    }
    int weightColumn = reader.columnOf(mapping.path("weight"));
    if (format.header()
        && weightColumn > 0
        && List.copyOf(reader.columns()).get(weightColumn - 1).matches("[\\d.,]+([eE].?\\d+)?%?")) {
      throw new UnusableInputException(
          file.name() + ": the header looks like data; if there is none, add --no-header");
    }
  }

  RowReader open() throws IOException {
    return open(file, format);
  }

  private static RowReader open(DataFile file, FileFormat format) throws IOException {
    Mapping mapping = format.mapping();

    // A folder's name supplies only the fields that --field names, and the segment if there is no
    // --segment. A folder called id=7 must not become every row's id.
    List<FieldPath> fromFolders =
        Mapping.IMPRESSION_FIELDS.stream()
            .filter(
                field ->
                    mapping.isRemapped(field)
                        || (field.equals("segment") && mapping.segment() == null))
            .flatMap(field -> mapping.pathsOf(field).stream())
            .toList();
    return file.open(format, new ImpressionColumns(mapping), fromFolders);
  }
}
