package io.admatch.formats.internal.events;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.SerializedString;
import io.admatch.schema.AdvertiserTotalsV3;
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

/** Writes Avro records as plain JSON: no union wrappers, ISO-8601 UTC times, Base64 bytes. */
public final class JsonEvents {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .rootValueSeparator("")
          .build();

  /** Most markets never have these, and every window would repeat them for every advertiser. */
  private static final Set<String> OMITTED_IF_NULL =
      Set.of("matched", "slotPrice", "goal", "delivered", "due", "outlook");

  private static final int REMEMBERED_TOTALS = 1 << 16;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Formatted(AdvertiserTotalsV3 row, byte[] text) {}

  private final ByteSink buffer = new ByteSink();
  private final JsonGenerator json;
  private final IdentityHashMap<Schema, SerializedString[]> fieldNames = new IdentityHashMap<>();
  private final IsoTimes times = new IsoTimes();

  /** Each window repeats every advertiser that has not changed. */
  private @Nullable Formatted[] totals = {};

  private @Nullable JsonEvents totalsWriter;

  public JsonEvents() {
    try {
      json = FACTORY.createGenerator(buffer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Encodes a record, or a map or list that was decoded, on one line without its end. */
  public byte[] encode(Object event) {
    fill(event);
    return buffer.toByteArray();
  }

  public void writeLine(Object event, OutputStream out) throws IOException {
    fill(event);
    buffer.write('\n');
    buffer.writeTo(out);
  }

  private void fill(Object event) {
    try {
      buffer.reset();
      if (event instanceof IndexedRecord avro) {
        writeRecord(avro);
      } else {
        write(event);
      }
      json.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(@Nullable Object value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof Double real) {
      json.writeNumber(real);
    } else if (value instanceof Long whole) {
      json.writeNumber(whole);
    } else if (value instanceof Instant time) {
      times.write(time, json);
    } else if (value instanceof Integer whole) {
      json.writeNumber(whole);
    } else if (value instanceof Number number) {
      json.writeNumber(number.toString());
    } else if (value instanceof Enum<?> symbol) {
      json.writeString(symbol.toString());
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof ByteBuffer bytes) {
      json.writeBinary(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    } else {
      writeNested(value);
    }
  }

  private void writeNested(Object value) throws IOException {
    if (value instanceof List<?> list) {
      json.writeStartArray();
      if (!list.isEmpty() && list.get(0) instanceof AdvertiserTotalsV3) {
        writeTotals(list);
      } else {
        for (Object element : list) {
          write(element);
        }
      }
      json.writeEndArray();
    } else if (value instanceof IndexedRecord avro) {
      writeRecord(avro);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(entry.getValue());
      }
      json.writeEndObject();
    } else {
      json.writeString(value.toString());
    }
  }

  private void writeRecord(IndexedRecord avro) throws IOException {
    SerializedString[] names =
        fieldNames.computeIfAbsent(
            avro.getSchema(),
            schema ->
                schema.getFields().stream()
                    .map(field -> new SerializedString(field.name()))
                    .toArray(SerializedString[]::new));
    json.writeStartObject();
    for (int i = 0; i < names.length; i++) {
      Object value = avro.get(i);
      if (value != null || !OMITTED_IF_NULL.contains(names[i].getValue())) {
        json.writeFieldName(names[i]);
        write(value);
      }
    }
    json.writeEndObject();
  }

  /** Past the generator, straight into its output. */
  private void writeTotals(List<?> rows) throws IOException {
    json.flush();
    for (int i = 0; i < rows.size(); i++) {
      if (i > 0) {
        buffer.write(',');
      }
      buffer.write(textOf((AdvertiserTotalsV3) rows.get(i)));
    }
  }

  private byte[] textOf(AdvertiserTotalsV3 row) {
    if (totalsWriter == null) {
      totalsWriter = new JsonEvents();
      totals = new Formatted[REMEMBERED_TOTALS];
    }
    int slot =
        (31 * row.getAdvertiser().hashCode() + Double.hashCode(row.getValue()))
            & (REMEMBERED_TOTALS - 1);
    Formatted known = totals[slot];
    if (known == null || !isSame(known.row(), row)) {
      known = new Formatted(row, totalsWriter.encode(row));
      totals[slot] = known;
    }
    return known.text();
  }

  /** Avro's own comparison goes through the schema, and costs as much as formatting. */
  private static boolean isSame(AdvertiserTotalsV3 one, AdvertiserTotalsV3 other) {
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
        && Objects.equals(one.getOutlook(), other.getOutlook());
  }
}
