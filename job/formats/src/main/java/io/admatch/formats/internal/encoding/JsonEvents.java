package io.admatch.formats.internal.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.SerializedString;
import io.admatch.schema.AdvertiserTotalsV2;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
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
  private static final Set<String> OMITTED_IF_NULL = Set.of("matched", "slotPrice");

  private static final int REMEMBERED_TOTALS = 1 << 14;
  private static final int REMEMBERED_TIMES = 61;

  private record Formatted<T>(T value, SerializedString text) {}

  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
  private final JsonGenerator json;
  private final IdentityHashMap<Schema, SerializedString[]> fieldNames = new IdentityHashMap<>();

  // Records repeat their period's start, and windows every advertiser that has not changed.
  private final List<@Nullable Formatted<Instant>> times =
      new ArrayList<>(Collections.nCopies(REMEMBERED_TIMES, null));
  private final List<@Nullable Formatted<AdvertiserTotalsV2>> totals = new ArrayList<>();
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
    } else if (value instanceof AdvertiserTotalsV2 advertiser) {
      json.writeRawValue(textOf(advertiser));
    } else if (value instanceof Instant time) {
      json.writeString(textOf(time));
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
      for (Object element : list) {
        write(element);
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

  private SerializedString textOf(Instant time) {
    int slot = Math.floorMod(time.hashCode(), REMEMBERED_TIMES);
    Formatted<Instant> known = times.get(slot);
    if (known == null || !known.value().equals(time)) {
      known = new Formatted<>(time, new SerializedString(time.toString()));
      times.set(slot, known);
    }
    return known.text();
  }

  private SerializedString textOf(AdvertiserTotalsV2 row) {
    if (totalsWriter == null) {
      totalsWriter = new JsonEvents();
      totals.addAll(Collections.nCopies(REMEMBERED_TOTALS, null));
    }
    int slot =
        (31 * row.getAdvertiser().hashCode() + Double.hashCode(row.getValue()))
            & (REMEMBERED_TOTALS - 1);
    Formatted<AdvertiserTotalsV2> known = totals.get(slot);
    if (known == null || !isSame(known.value(), row)) {
      known =
          new Formatted<>(row, new SerializedString(new String(totalsWriter.encode(row), UTF_8)));
      totals.set(slot, known);
    }
    return known.text();
  }

  /** Avro's own comparison goes through the schema, and costs as much as formatting. */
  private static boolean isSame(AdvertiserTotalsV2 one, AdvertiserTotalsV2 other) {
    return one.getValue() == other.getValue()
        && one.getServed() == other.getServed()
        && one.getCredited() == other.getCredited()
        && one.getCapacity() == other.getCapacity()
        && one.getAdvertiser().equals(other.getAdvertiser())
        && Objects.equals(one.getMatched(), other.getMatched())
        && Objects.equals(one.getSlotPrice(), other.getSlotPrice());
  }
}
