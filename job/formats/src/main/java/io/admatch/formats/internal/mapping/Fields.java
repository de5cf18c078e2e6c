package io.admatch.formats.internal.mapping;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.Unit;
import io.admatch.formats.internal.values.Vocabulary;
import java.time.Instant;
import org.apache.avro.generic.GenericEnumSymbol;

/** Reads single fields of a row, and puts the field's name in front of any error message. */
public final class Fields {
  private Fields() {}

  public interface Reader<T> {
    T read(Object value) throws BadRecordException;
  }

  public static <T> T required(Row row, FieldPath path, RejectionReason reason, Reader<T> reader)
      throws BadRecordException {
    Object value = row.get(path);
    if (value == null || isBlank(value)) {
      throw new BadRecordException(
          reason, path + (value == null ? " is missing" : " is blank"), path);
    }
    return read(value, path, reader);
  }

  static <T> T optional(Row row, FieldPath path, T otherwise, Reader<T> reader)
      throws BadRecordException {
    Object value = row.get(path);
    return value == null || isBlank(value) ? otherwise : read(value, path, reader);
  }

  public static <T> T read(Object value, FieldPath path, Reader<T> reader)
      throws BadRecordException {
    try {
      return reader.read(value);
    } catch (BadRecordException e) {
      String name = path.column() > 0 ? "column " + path : path.toString();
      throw new BadRecordException(e.reason(), name + " " + e.getMessage(), path);
    }
  }

  /** Reads a weight, a price or a rate, which must be from 0 to 1e100. */
  static double amount(Object value, Numbers numbers, RejectionReason reason)
      throws BadRecordException {
    return amount(value, Unit.NONE, numbers, reason);
  }

  /** Reads a weight, a price or a rate, and scales it by the unit in its column's heading. */
  public static double amount(Object value, Unit heading, Numbers numbers, RejectionReason reason)
      throws BadRecordException {
    double number = numbers.read(value, heading, reason);
    if (!(number >= 0 && number <= Advertiser.MAX_VALUE)) {
      throw new BadRecordException(reason, Texts.quote(value) + " is not from 0 to 1e100");
    }
    // Adding zero turns -0.0 into 0.0.
    return number + 0.0;
  }

  /** Reads a timestamp, which may lead the clock by an hour at most. */
  static long time(Object value, Times times, long now) throws BadRecordException {
    long millis = times.read(value);
    if (millis > now + Limits.FUTURE_MILLIS) {
      throw new BadRecordException(
          RejectionReason.FUTURE_TIMESTAMP,
          Instant.ofEpochMilli(millis)
              + " is more than an hour ahead of the clock"
              + Times.hintFor(value));
    }
    return millis;
  }

  public static boolean isBlank(Object value) {
    return value instanceof String text && text.isBlank();
  }

  /**
   * Whether an optional value is blank, or is a word for none such as {@code NULL}, {@code n/a} or
   * {@code unlimited}.
   */
  public static boolean isNothing(Object value) {
    return value instanceof String text
        && (text.isBlank()
            || ((!Character.isDigit(text.charAt(text.length() - 1)) || text.startsWith("0000-"))
                && (Vocabulary.Word.NOTHING.is(text) || Vocabulary.Word.NO_LIMIT.is(text))));
  }

  /** Reads an impression's id, a segment or an order's id. */
  public static String name(Object value, RejectionReason reason) throws BadRecordException {
    if (!(value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof GenericEnumSymbol)) {
      throw new BadRecordException(reason, "is not text or a number");
    }
    String name = value.toString();
    if (name.length() > Limits.NAME_CHARACTERS
        && name.codePointCount(0, name.length()) > Limits.NAME_CHARACTERS) {
      throw new BadRecordException(reason, Texts.quote(name) + " is over 1,024 characters");
    }
    // A replacement character or a lone surrogate could make two different names come out as one.
    for (int i = 0; i < name.length(); i++) {
      if (Character.isSurrogatePair(
          name.charAt(i), i + 1 < name.length() ? name.charAt(i + 1) : 0)) {
        i++;
      } else if (name.charAt(i) == '\uFFFD' || Character.isSurrogate(name.charAt(i))) {
        throw new BadRecordException(reason, Texts.quote(name) + " is not valid Unicode");
      }
    }
    return name;
  }
}
