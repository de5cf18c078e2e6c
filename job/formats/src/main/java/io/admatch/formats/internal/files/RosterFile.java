package io.admatch.formats.internal.files;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.RosterFindings;
import io.admatch.formats.internal.mapping.UnusedColumns;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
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

  private final Map<String, List<Advertiser>> segments;
  private final boolean isProposal;
  private final List<Note> notes = new ArrayList<>();
  private final Currencies currencies = new Currencies();

  /**
   * The file and the column that have daily goals, as text for a message, or null if there are
   * none.
   */
  private @Nullable String dailyGoalLocation;

  /** Reads a file or a folder, whose tables always have a header. */
  public RosterFile(Path path, FileFormat format) {
    this(path, format, /* isProposal= */ false);
  }

  /** Reads a roster, or a list of proposed orders, whose goals may be blank. */
  RosterFile(Path path, FileFormat format, boolean isProposal) {
    this.isProposal = isProposal;
    RosterBuilder roster = new RosterBuilder();
    List<DataFile> files = DataFile.resolve(path, format.sheets());
    for (DataFile file : files) {
      try {
        read(file, format, roster);
      } catch (IOException e) {
        throw UnusableInputException.about(file.name(), e);
      }
    }
    files.forEach(IOUtils::closeQuietly);
    segments = roster.segments;
    if (segments.isEmpty()) {
      throw new UnusableInputException(path + ": there are no orders in it");
    }
  }

  private void read(DataFile file, FileFormat format, RosterBuilder roster) throws IOException {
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
                new RosterColumns(reader.columns(), named).paths(List.of(Field.START, Field.END)));
    RosterSurvey survey;
    try (RowReader reader = opener.open(mapping)) {
      survey = RosterSurvey.of(reader, mapping);
    }
    try (RowReader reader = opener.open(mapping)) {
      RosterColumns columns =
          new RosterColumns(
              Stream.concat(reader.columns().stream(), survey.lateColumns().stream()).toList(),
              mapping);
      if (!reader.columns().isEmpty()
          && columns.has(Field.ADVERTISER)
          && new OrderColumns(mapping).lacksRate(columns)) {
        throw new UnusableInputException(
            "%s: no column has a rate; %s. Name it with --field contract_cpm=NAME if it is for a thousand impressions, value_per_click=NAME if for a click, or rate=NAME and rate_type=NAME if a column says which"
                .formatted(file.name(), DataFile.describeColumns(reader)));
      }
      new OrderColumns(mapping).required(columns).forEach(field -> file.require(field, reader));
      RosterFindings findings = RosterFindings.ofFile(currencies);
      OrderMapper mapper =
          new OrderMapper(columns, mapping, reader.numbers(), survey.counts(), findings);
      if (isProposal) {
        mapper.allowBlankGoals();
      }
      List<Note> rowNotes = new RosterRows(file, reader, columns, mapper, roster).read();
      Stream.of(
              reader.notes(),
              rowNotes,
              findings.notes(),
              UnusedColumns.notes(columns.unread(), survey.withTermValues()))
          .flatMap(List::stream)
          .forEach(onNote);
      if (findings.dailyGoalColumn() != null) {
        dailyGoalLocation = file.name() + ": " + Texts.quote(findings.dailyGoalColumn());
      }
    }
  }

  /** The orders of each segment, for a caller that does not know the job's period. */
  public Map<String, List<Advertiser>> segments() {
    return segments;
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
    return segments;
  }

  public List<Note> notes() {
    return notes;
  }

  /** The currencies of the roster's rates. */
  public Currencies currencies() {
    return currencies;
  }
}
