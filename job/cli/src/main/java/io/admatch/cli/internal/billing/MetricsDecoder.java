package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Converts a decoded JSON or Avro metrics record of any generation to {@link MetricsV4}. */
final class MetricsDecoder {
  /**
   * The first generation has no {@code exchangeValue}, so it is worked out from the ratio. A result
   * below this share of the optimum is only a rounding error, and counts as 0.
   */
  private static final double ROUNDING = 1e-9;

  private boolean sawFirstGeneration;

  /** Converts a map, as JSON decodes to, or an Avro record. */
  MetricsV4 decode(Object decoded) throws BadRecordException {
    MetricsV4 metrics = (MetricsV4) record(decoded, MetricsV4.getClassSchema());
    for (PlannedOrder entry : requireNonNullElse(metrics.getPlan(), List.<PlannedOrder>of())) {
      try {
        var unused = LocalDate.parse(entry.getFirstDay());
      } catch (DateTimeException e) {
        throw notMetrics("its firstDay is " + Texts.quote(entry.getFirstDay()));
      }
    }
    if (valueOf(decoded, "exchangeValue") == null) {
      sawFirstGeneration = true;
      double passed = metrics.getRatio() * metrics.getOptimum() - metrics.getValue();
      metrics.setExchangeValue(passed > ROUNDING * metrics.getOptimum() ? passed : 0);
    }
    return metrics;
  }

  /** Whether any record was in plain Avro, which has no prices, matches or reservations. */
  boolean sawFirstGeneration() {
    return sawFirstGeneration;
  }

  private static SpecificRecord record(Object decoded, Schema schema) throws BadRecordException {
    SpecificRecord record =
        schema.equals(MetricsV4.getClassSchema())
            ? new MetricsV4()
            : schema.getName().equals(PlannedOrder.getClassSchema().getName())
                ? new PlannedOrder()
                : new AdvertiserTotalsV4();
    for (Schema.Field field : schema.getFields()) {
      Object value = valueOf(decoded, field.name());
      if (value == null && !field.hasDefaultValue()) {
        throw notMetrics("it has no " + field.name());
      }
      try {
        record.put(
            field.pos(),
            value != null
                ? convert(value, field.schema())
                : field.schema().isNullable() ? null : SpecificData.get().getDefaultValue(field));
      } catch (ClassCastException | IllegalArgumentException | DateTimeException e) {
        throw notMetrics("its " + field.name() + " is " + Texts.quote(String.valueOf(value)));
      }
    }
    return record;
  }

  private static @Nullable Object valueOf(Object decoded, String name) {
    return decoded instanceof Map<?, ?> map
        ? map.get(name)
        : decoded instanceof GenericRecord avro && avro.hasField(name) ? avro.get(name) : null;
  }

  private static Object convert(Object value, Schema schema) throws BadRecordException {
    return switch (schema.getType()) {
      case UNION -> convert(value, schema.getTypes().get(1));
      case ARRAY -> {
        List<Object> rows = new ArrayList<>();
        for (Object row : (List<?>) value) {
          rows.add(convert(requireNonNullElse(row, ""), schema.getElementType()));
        }
        yield rows;
      }
      case RECORD -> record(value, schema);
      case LONG ->
          schema.getLogicalType() == null ? (Object) ((Number) value).longValue() : time(value);
      case INT -> ((Number) value).intValue();
      case DOUBLE -> finite(((Number) value).doubleValue());
      case ENUM -> Scope.valueOf(value.toString());
      case STRING -> value.toString();
      default -> value;
    };
  }

  private static Instant time(Object value) {
    return value instanceof Number millis
        ? Instant.ofEpochMilli(millis.longValue())
        : value instanceof Instant typed ? typed : Instant.parse(value.toString());
  }

  private static double finite(double number) {
    if (!Double.isFinite(number)) {
      throw new IllegalArgumentException();
    }
    return number;
  }

  private static BadRecordException notMetrics(String why) {
    return new BadRecordException(RejectionReason.UNDECODABLE, "not a metrics record: " + why);
  }
}
