package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.JsonRows;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.TreeRow;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON objects that are not one to a line: in an array, indented, or run together. Nothing
 * marks where the next object starts, so a syntax error makes the whole file unusable.
 */
final class JsonValuesReader implements RowReader {
  private static final int SAMPLE_VALUES = 1000;

  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Limits.RECORD_BYTES).build())
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  /** One JSON value, rewritten as a single line, with the line of the file that it starts on. */
  private record Value(long line, String text) {}

  /** The first rows, which say what fields the file has. */
  private final List<TreeRow> sample = new ArrayList<>();

  private final Numbers numbers;
  private final JsonParser parser;
  private final Deque<Value> ahead = new ArrayDeque<>();
  private Value current = new Value(0, "");
  private long number;

  JsonValuesReader(InputStream in, Mapping mapping) throws IOException {
    numbers = mapping.numbers();
    parser =
        FACTORY.createParser(
            new InputStreamReader(BOMInputStream.builder().setInputStream(in).get(), UTF_8));
    long size = 0;
    for (Value value = read();
        value != null;
        value = ahead.size() < SAMPLE_VALUES && size < Limits.RECORD_BYTES ? read() : null) {
      ahead.add(value);
      size += value.text().length();
      objectIn(value.text()).ifPresent(sample::add);
    }
  }

  /** Whether a file with these first lines needs this reader, and is not JSON Lines or a table. */
  static boolean suits(List<String> firstLines) {
    List<String> lines =
        firstLines.stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
    String first = lines.isEmpty() ? "" : lines.get(0);
    if (first.startsWith("[")) {
      return first.substring(1).stripLeading().matches("(?s)(\\{.*|]|)");
    }
    if (!first.startsWith("{")) {
      return false;
    }
    // JSON Lines with a broken line still has mostly whole objects. In an indented file, most
    // lines do not start an object.
    long whole = lines.stream().flatMap(line -> objectIn(line).stream()).count();
    long apart = lines.stream().filter(line -> !line.startsWith("{")).count();
    return whole == 0 || (apart > whole && !first.endsWith("}"));
  }

  private static Optional<TreeRow> objectIn(String line) {
    try {
      return Optional.of(JsonRows.decode(line));
    } catch (BadRecordException e) {
      return Optional.empty();
    }
  }

  private @Nullable Value read() throws IOException {
    try {
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())) {
        token = parser.nextToken();
      }
      return token == null ? null : copyValue();
    } catch (JsonEOFException e) {
      throw new EOFException();
    } catch (JsonProcessingException e) {
      throw new IOException(
          "line %d is not valid JSON: %s"
              .formatted(parser.currentLocation().getLineNr(), Texts.firstLine(e)),
          e);
    }
  }

  private Value copyValue() throws IOException {
    long line = parser.currentTokenLocation().getLineNr();
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      int depth = 0;
      do {
        JsonToken token = parser.currentToken();
        if (token.isNumeric()) {
          out.writeNumber(parser.getText());
        } else {
          out.copyCurrentEvent(parser);
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (text.getBuffer().length() > 2 * Limits.RECORD_BYTES) {
          throw new IOException("the value at line " + line + " is over the limit of 1 MiB");
        }
      } while (depth > 0 && parser.nextToken() != null);
    }
    return new Value(line, text.toString());
  }

  @Override
  public boolean advance() throws IOException {
    Value next = ahead.isEmpty() ? read() : ahead.remove();
    current = next == null ? current : next;
    number++;
    return next != null;
  }

  @Override
  public long line() {
    return current.line();
  }

  @Override
  public long number() {
    return number;
  }

  @Override
  public Row row() throws BadRecordException {
    Limits.checkRecordSize(current.text().length());
    return JsonRows.decode(current.text());
  }

  @Override
  public byte[] original() {
    return current.text().getBytes(UTF_8);
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  @Override
  public boolean isJson() {
    return true;
  }

  @Override
  public boolean has(FieldPath path) {
    return JsonLinesReader.anyHas(sample, path);
  }

  @Override
  public Collection<String> columns() {
    return JsonLinesReader.namesIn(sample);
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }
}
