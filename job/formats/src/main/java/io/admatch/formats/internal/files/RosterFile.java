package io.admatch.formats.internal.files;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.RosterFindings;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads a roster from files, and holds its orders. Any error stops the command, since a partial
 * roster would give wrong bills.
 */
public final class RosterFile {
  private static final List<String> RECORDED_FIELDS =
      List.of("segment", "advertiser", "valuePerClick", "capacity", "start", "end", "paused");

  /** What the rows of a file are. */
  enum Kind {
    ORDERS,
    /** Orders that are not yet sold, whose goals may be blank. */
    PROPOSALS,
    CHANGES
  }

  private final RosterBuilder roster = new RosterBuilder();
  private final List<RosterHistory.Version> changes = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();
  private final Currencies currencies = new Currencies();

  /**
   * The file and the column that have daily goals, as text for a message, or null if there are
   * none.
   */
  private @Nullable String dailyGoalLocation;

  /** Reads a file or a folder, whose tables always have a header. */
  public RosterFile(Path path, FileFormat format) {
    add(path, format, Kind.ORDERS);
  }

  /** Creates a roster to which files have yet to be added. */
  RosterFile() {}

  RosterFile add(Path path, FileFormat format, Kind kind) {
    List<DataFile> files = DataFile.resolve(path, format.sheets());
    for (DataFile file : files) {
      try {
        read(file, format, kind);
      } catch (IOException e) {
        throw UnusableInputException.about(file.name(), e);
      }
    }
    files.forEach(IOUtils::closeQuietly);
    if (kind == Kind.CHANGES && changes.isEmpty()) {
      notes.add(Note.warning(path + " has no changes in it."));
    }
    changes.sort(Comparator.comparingLong(RosterHistory.Version::time));
    if (roster.segments.isEmpty() && changes.isEmpty()) {
      throw new UnusableInputException(path + ": there are no orders in it");
    }
    return this;
  }

  private void read(DataFile file, FileFormat format, Kind kind) throws IOException {
    Consumer<Note> onNote = note -> notes.add(note.about(file.name()));
    FileMapping.Opener opener =
        mapping ->
            file.open(
                format.with(mapping),
                new OrderColumns(mapping),
                mapping.segment() == null ? List.of(RosterColumns.SEGMENT) : List.of());
    FileMapping fitter = new FileMapping(opener, onNote);
    Mapping named =
        fitter.withoutPathsIfRecorded(format.mapping(), Mapping.ADVERTISER_FIELDS, RECORDED_FIELDS);
    Mapping mapping =
        fitter.withTimeFormat(
            named,
            reader ->
                Stream.concat(
                        new RosterColumns(reader.columns(), named)
                            .paths(List.of(Field.START, Field.END)).stream(),
                        Stream.of(OrderMapper.CHANGED_AT).filter(reader::has))
                    .toList());
    RosterSurvey survey;
    try (RowReader reader = opener.open(mapping)) {
      survey =
          RosterSurvey.of(
              reader,
              mapping,
              name ->
                  OrderMapper.CHANGED_AT.matches(name)
                      || (kind == Kind.CHANGES && OrderMapper.REMOVED.matches(name)));
    }
    try (RowReader reader = opener.open(mapping)) {
      RosterColumns columns =
          new RosterColumns(
              Stream.concat(reader.columns().stream(), survey.lateColumns().stream()).toList(),
              mapping);
      // A file of changes may hold nothing but removals, which need no rate.
      boolean needsRate = kind != Kind.CHANGES;

      if (needsRate
          && !reader.columns().isEmpty()
          && columns.has(Field.ADVERTISER)
          && new OrderColumns(mapping).lacksRate(columns)) {
        throw new UnusableInputException(
            "%s: no column has a rate; %s. Name it with --field contract_cpm=NAME if it is for a thousand impressions, value_per_click=NAME if for a click, or rate=NAME and rate_type=NAME if a column says which"
                .formatted(file.name(), DataFile.describeColumns(reader)));
      }
      new OrderColumns(mapping)
          .required(columns).stream()
              .filter(
                  field ->
                      needsRate || !columns.path(Field.VALUE_PER_CLICK).matches(field.toString()))
              .forEach(field -> file.require(field, reader));
      RosterFindings findings = RosterFindings.ofFile(currencies);
      OrderMapper mapper =
          new OrderMapper(columns, mapping, reader.numbers(), survey.counts(), findings);
      if (kind == Kind.PROPOSALS) {
        mapper.allowBlankGoals();
      }
      List<Note> rowNotes =
          kind == Kind.CHANGES
              ? new ChangeRows(file, reader, mapper).read(changes::add)
              : new RosterRows(file, reader, columns, mapper, roster, survey.uniqueNameColumns())
                  .read();
      Stream.of(reader.notes(), rowNotes, findings.notes(), survey.unused().notes())
          .flatMap(List::stream)
          .forEach(onNote);
      if (kind != Kind.CHANGES
          && !reader.columns().isEmpty()
          && reader.has(OrderMapper.CHANGED_AT)) {
        String text =
            "'changed_at' is not read here, so every row acts from the start. To replay the changes at their times, give the file as --changes.";
        // A recording of the topic has the field, and is also the roster as it stands now.
        boolean isRecorded = reader.isJson() && reader.columns().containsAll(RECORDED_FIELDS);
        onNote.accept(isRecorded ? Note.of(text) : Note.warning(text));
      }
      if (findings.dailyGoalColumn() != null) {
        dailyGoalLocation = file.name() + ": " + Texts.quote(findings.dailyGoalColumn());
      }
    }
  }

  /** The orders of each segment, for a caller that does not know the job's period. */
  public Map<String, List<Advertiser>> segments() {
    return roster.segments;
  }

  /**
   * The orders of each segment. Throws if the roster has daily goals and the period is not one day.
   */
  public Map<String, List<Advertiser>> segments(Duration period) {
    if (dailyGoalLocation != null && !period.equals(Duration.ofDays(1))) {
      throw new UnusableInputException(
          dailyGoalLocation
              + " has daily goals, which need --period 1d; for another period, give its goals in a column 'capacity'");
    }
    return roster.segments;
  }

  /** The rows of {@code --changes}, by time and otherwise in the sequence of their files. */
  public List<RosterHistory.Version> changes() {
    return changes;
  }

  public RosterHistory withAllChanges() {
    return RosterHistory.of(roster.segments, changes);
  }

  public List<Note> notes() {
    return notes;
  }

  /** The currencies of the roster's rates. */
  public Currencies currencies() {
    return currencies;
  }
}
