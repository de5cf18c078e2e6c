package io.admatch.formats.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.admatch.schema.AdvertiserTotalsV4;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes Avro records as plain JSON: no union wrappers, ISO-8601 UTC times, Base64 bytes.
 *
 * <p>A replay writes about 900 bytes of JSON for each impression, so this class puts punctuation,
 * field names and plain ASCII straight into its buffer. Jackson formats the numbers, and writes
 * every value that needs escaping or encoding. An instance is not thread-safe.
 */
public final class JsonEvents {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder().rootValueSeparator("").build();

  /** Most rosters never have these fields, and every window would repeat them for every order. */
  private static final Set<String> OMITTED_IF_NULL =
      Set.of(
          "matched",
          "slotPrice",
          "goal",
          "delivered",
          "due",
          "outlook",
          "plan",
          "shown",
          "clicks",
          "billed",
          "withheld");

  private static final int CACHED_TOTALS = 1 << 16;

  /** A field's name in quotes, with the colon that follows it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record FieldName(byte[] text, boolean isOmittedIfNull) {
    static FieldName of(Schema.Field field) {
      return new FieldName(
          ('"' + field.name() + "\":").getBytes(UTF_8), OMITTED_IF_NULL.contains(field.name()));
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record FormattedTotals(AdvertiserTotalsV4 row, byte[] text) {}

  private final ByteSink buffer = new ByteSink();
  private final JsonGenerator jackson;
  private final IdentityHashMap<Schema, FieldName[]> fieldNames = new IdentityHashMap<>();
  private final IsoTimes times = new IsoTimes();

  /** A cache of formatted rows, since each window repeats every order that has not changed. */
  private @Nullable FormattedTotals[] cachedTotals = {};

  public JsonEvents() {
    try {
      jackson = FACTORY.createGenerator(buffer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Encodes a record, or a map or list that was decoded, on one line without a line break. */
  public byte[] encode(Object event) {
    buffer.reset();
    try {
      write(event);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer.toByteArray();
  }

  public void writeLine(IndexedRecord event, OutputStream out) throws IOException {
    buffer.reset();
    writeRecord(event);
    buffer.write('\n');
    buffer.writeTo(out);
  }

  private void write(@Nullable Object value) throws IOException {
    if (value == null) {
      buffer.writeAscii("null");
    } else if (value instanceof String text) {
      writeString(text);
    } else if (value instanceof Double real && Double.isFinite(real)) {
      buffer.writeAscii(NumberOutput.toString(real, /* useFastWriter= */ true));
    } else if (value instanceof Long whole) {
      buffer.writeDecimal(whole);
    } else if (value instanceof Instant time) {
      buffer.write('"');
      times.write(time, buffer);
      buffer.write('"');
    } else if (value instanceof Enum<?> symbol) {
      writeString(symbol.toString());
    } else if (value instanceof Boolean
        || (value instanceof Number && !(value instanceof Double))) {
      buffer.writeAscii(value.toString());
    } else {
      writeOther(value);
    }
  }

  private void writeOther(Object value) throws IOException {
    if (value instanceof List<?> list) {
      writeList(list);
    } else if (value instanceof IndexedRecord avro) {
      writeRecord(avro);
    } else if (value instanceof Map<?, ?> map) {
      writeMap(map);
    } else if (value instanceof ByteBuffer bytes) {
      jackson.writeBinary(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
      jackson.flush();
    } else {
      writeString(value.toString());
    }
  }

  private void writeString(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character < ' ' || character > '~' || character == '"' || character == '\\') {
        jackson.writeString(text);
        jackson.flush();
        return;
      }
    }
    buffer.write('"');
    buffer.writeAscii(text);
    buffer.write('"');
  }

  private void writeList(List<?> list) throws IOException {
    buffer.write('[');
    for (int i = 0; i < list.size(); i++) {
      if (i > 0) {
        buffer.write(',');
      }
      if (list.get(i) instanceof AdvertiserTotalsV4 row) {
        writeTotals(row);
      } else {
        write(list.get(i));
      }
    }
    buffer.write(']');
  }

  private void writeMap(Map<?, ?> map) throws IOException {
    buffer.write('{');
    int start = buffer.size();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (buffer.size() > start) {
        buffer.write(',');
      }
      writeString(String.valueOf(entry.getKey()));
      buffer.write(':');
      write(entry.getValue());
    }
    buffer.write('}');
  }

  private void writeRecord(IndexedRecord avro) throws IOException {
    FieldName[] names =
        fieldNames.computeIfAbsent(
            avro.getSchema(),
            schema -> schema.getFields().stream().map(FieldName::of).toArray(FieldName[]::new));
    buffer.write('{');
    int start = buffer.size();
    for (int i = 0; i < names.length; i++) {
      Object value = avro.get(i);
      if (value != null || !names[i].isOmittedIfNull()) {
        if (buffer.size() > start) {
          buffer.write(',');
        }
        buffer.write(names[i].text());
        write(value);
      }
    }
    buffer.write('}');
  }

  private void writeTotals(AdvertiserTotalsV4 row) throws IOException {
    if (cachedTotals.length == 0) {
      cachedTotals = new FormattedTotals[CACHED_TOTALS];
    }
    int slot =
        (31 * row.getAdvertiser().hashCode() + Double.hashCode(row.getValue()))
            & (CACHED_TOTALS - 1);
    FormattedTotals cached = cachedTotals[slot];
    if (cached != null && isSame(cached.row(), row)) {
      buffer.write(cached.text());
    } else {
      int start = buffer.size();
      writeRecord(row);
      cachedTotals[slot] = new FormattedTotals(row, buffer.copyFrom(start));
    }
  }

  /** Avro's own comparison goes through the schema, and costs as much as formatting. */
  private static boolean isSame(AdvertiserTotalsV4 one, AdvertiserTotalsV4 other) {
    return one.getValue() == other.getValue()
        && one.getServed() == other.getServed()
        && one.getCredited() == other.getCredited()
        && one.getCapacity() == other.getCapacity()
        && one.getAdvertiser().equals(other.getAdvertiser())
        && Objects.equals(one.getMatched(), other.getMatched())
        && Objects.equals(one.getSlotPrice(), other.getSlotPrice())
        && Objects.equals(one.getGoal(), other.getGoal())
        && Objects.equals(one.getDelivered(), other.getDelivered())
        && Objects.equals(one.getDue(), other.getDue())
        && Objects.equals(one.getOutlook(), other.getOutlook())
        && Objects.equals(one.getShown(), other.getShown())
        && Objects.equals(one.getClicks(), other.getClicks())
        && Objects.equals(one.getBilled(), other.getBilled())
        && Objects.equals(one.getWithheld(), other.getWithheld());
  }
}
