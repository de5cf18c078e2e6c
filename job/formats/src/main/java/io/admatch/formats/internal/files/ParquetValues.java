package io.admatch.formats.internal.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.admatch.formats.internal.values.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * Converts a Parquet column's primitive values to Java values by their logical type, such as
 * decimals, dates and timestamps.
 */
final class ParquetValues extends PrimitiveConverter {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final PrimitiveType type;
  private final @Nullable LogicalTypeAnnotation meaning;
  private final Consumer<Object> target;

  ParquetValues(PrimitiveType type, Consumer<Object> target) {
    this.type = type;
    this.meaning = type.getLogicalTypeAnnotation();
    this.target = target;
  }

  @Override
  public void addBoolean(boolean value) {
    target.accept(value);
  }

  @Override
  public void addDouble(double value) {
    target.accept(value);
  }

  /**
   * Widens a float by its shortest decimal form, so that 0.01f gives 0.01 as it would in a table,
   * and not 0.009999999776.
   */
  @Override
  public void addFloat(float value) {
    target.accept(Double.parseDouble(NumberOutput.toString(value, true)));
  }

  @Override
  public void addInt(int value) {
    addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
  }

  private boolean isUnsigned() {
    return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
        && !whole.isSigned();
  }

  @Override
  public void addLong(long value) {
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      target.accept(BigDecimal.valueOf(value, decimal.getScale()));
    } else if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      target.accept(LocalDate.ofEpochDay(value));
    } else if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation) {
      target.accept("(a time of day)");
    } else if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
      Instant time =
          Instant.EPOCH.plus(
              value,
              switch (stamp.getUnit()) {
                case MILLIS -> ChronoUnit.MILLIS;
                case MICROS -> ChronoUnit.MICROS;
                case NANOS -> ChronoUnit.NANOS;
              });
      target.accept(stamp.isAdjustedToUTC() ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC));
    } else {
      target.accept(
          value < 0 && isUnsigned()
              ? new BigInteger(Long.toUnsignedString(value))
              : (Object) value);
    }
  }

  @Override
  public void addBinary(Binary value) {
    if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
      // Spark's and Impala's timestamp: the nanosecond of the day, then the Julian day.
      ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
      long nanos = bytes.getLong();
      target.accept(Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos));
    } else if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      target.accept(new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()));
    } else if (meaning instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = value.toByteBuffer();
      target.accept(new UUID(bytes.getLong(), bytes.getLong()).toString());
    } else if (meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
      target.accept(type.stringifier().stringify(value));
    } else if (value.length() > Limits.RECORD_BYTES) {
      throw new IllegalArgumentException("a cell is over the limit of 1 MiB");
    } else {
      target.accept(value.toStringUsingUTF8());
    }
  }
}
