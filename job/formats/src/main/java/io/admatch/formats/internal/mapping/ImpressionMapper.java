package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.Unit;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns a row into a valid impression, or says what is wrong with it. */
public final class ImpressionMapper {
  private final FieldPath id;
  private final SegmentReader segments;
  private final FieldPath timestamp;
  private final FieldPath weight;
  private final FieldPath exchangeCpm;
  private final FieldPath candidateWeights;
  private final TagReader tags;
  private final Mapping.Defaults defaults;
  private final Numbers numbers;
  private final Times times;

  private final Unit weightUnit;
  private final Unit candidateUnit;
  private final Unit priceUnit;
  private final PriceCurrency priceCurrency;
  private final List<Note> notes = new ArrayList<>();

  /**
   * Creates a mapper for one file or topic.
   *
   * @param columns the source's column names, or an empty list if they are not known
   * @param onCurrency receives the currency of each exchange price that has one
   */
  public ImpressionMapper(
      Mapping mapping, Numbers numbers, List<String> columns, Consumer<String> onCurrency) {
    this.id = mapping.path("id");
    this.segments = new SegmentReader(mapping);
    this.timestamp = mapping.path("timestamp");
    this.weight = mapping.path("weight");
    this.exchangeCpm = mapping.path("exchangeCpm");
    this.candidateWeights = mapping.path("candidateWeights");
    this.tags = new TagReader(mapping);
    this.defaults = mapping.defaults();
    this.numbers = numbers;
    String timeColumn = timestamp.nameAmong(columns);
    Mapping ofTimes = mapping.forTimesIn(timeColumn);
    this.times = ofTimes.times();
    if (!ofTimes.zone().getRules().equals(mapping.zone().getRules())) {
      notes.add(
          Note.of(
              "Times in %s that name no zone were read in %s."
                  .formatted(
                      Texts.quote(timeColumn),
                      ZoneId.ofOffset("UTC", ofTimes.zone().getRules().getOffset(Instant.EPOCH)))));
    }
    this.weightUnit = unitOf(weight, columns, Unit::isPercent);
    this.candidateUnit = unitOf(candidateWeights, columns, Unit::isPercent);
    this.priceUnit = unitOf(exchangeCpm, columns, unit -> !unit.isPercent());
    this.priceCurrency = new PriceCurrency(exchangeCpm, priceUnit, columns, onCurrency);
  }

  /** Returns the unit in the name of a field's column, if that unit suits the field. */
  private Unit unitOf(FieldPath path, List<String> columns, Predicate<Unit> fits) {
    String name = path.nameAmong(columns);
    Unit unit = Heading.of(name).unit();
    if (!fits.test(unit)) {
      return Unit.NONE;
    }
    if (unit.scaleName() != null) {
      notes.add(Note.of(Texts.quote(name) + " was read in " + unit.scaleName() + "."));
    }
    return unit;
  }

  /** Notes on the units that were taken from column names, such as {@code ctr_pct}. */
  public List<Note> notes() {
    return notes;
  }

  /**
   * Maps one row.
   *
   * @param givenId the id to use instead of the row's, or null
   * @param givenTime the time to use instead of the row's, or null
   * @param now the clock, which a timestamp may lead by an hour at most
   */
  public Input.Impression map(
      Row row, @Nullable String givenId, @Nullable Instant givenTime, long now)
      throws BadRecordException {
    String name =
        givenId != null
            ? givenId
            : Fields.required(
                row,
                id,
                RejectionReason.BAD_ID,
                value -> Fields.name(value, RejectionReason.BAD_ID));
    String segment = segments.read(row);
    long time =
        givenTime != null
            ? Fields.time(givenTime, times, now)
            : Fields.required(
                row,
                timestamp,
                RejectionReason.BAD_TIMESTAMP,
                value -> Fields.time(value, times, now));
    Object candidateList = row.get(candidateWeights);
    Double ownWeight = ownWeight(row, candidateList != null);
    Map<String, Double> candidates =
        candidateList == null || Fields.isNothing(candidateList)
            ? (ownWeight == null ? Map.of() : null)
            : Fields.read(
                candidateList,
                candidateWeights,
                value -> Candidates.read(value, candidateUnit, numbers));
    return new Input.Impression(
        segment,
        new Offer(
            name,
            time,
            requireNonNullElse(ownWeight, 0.0),
            exchangeCpm(row),
            tags.read(row),
            candidates),
        null);
  }

  /**
   * Reads the {@code weight} field. It is optional in a row with a candidates field, and then may
   * be null.
   */
  private @Nullable Double ownWeight(Row row, boolean optional) throws BadRecordException {
    Object value = row.get(weight);
    if (value != null && !(optional ? Fields.isNothing(value) : Fields.isBlank(value))) {
      return Fields.read(value, weight, this::weight);
    }
    if (value == null && defaults.weight() != null) {
      return defaults.weight();
    }
    return optional ? null : Fields.required(row, weight, RejectionReason.BAD_WEIGHT, this::weight);
  }

  private @Nullable Double exchangeCpm(Row row) throws BadRecordException {
    Object value = row.get(exchangeCpm);
    if (value == null || Fields.isNothing(value)) {
      return defaults.exchangeCpm();
    }
    double price =
        Fields.read(
            value,
            exchangeCpm,
            cpm -> Fields.amount(cpm, priceUnit, numbers, RejectionReason.BAD_PRICE));
    if (price > 0) {
      priceCurrency.report(row, value);
    }
    return price;
  }

  private double weight(Object value) throws BadRecordException {
    return Fields.amount(value, weightUnit, numbers, RejectionReason.BAD_WEIGHT);
  }
}
