package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds to a file's rows the fields that its folders' names carry, as in {@code segment=sports/}.
 */
record FolderFields(RowReader file, TreeRow fields) implements RowReader {
  private static final String HIVE_NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  static Map<String, String> of(String path) {
    Map<String, String> fields = new LinkedHashMap<>();
    String[] parts = path.split(Pattern.quote(File.separator) + "|/", -1);
    for (int i = 0; i < parts.length - 1; i++) {
      int equals = parts[i].indexOf('=');
      if (equals > 0) {
        String value = parts[i].substring(equals + 1);
        fields.put(
            unescape(parts[i].substring(0, equals)),
            value.equals(HIVE_NULL) ? "" : unescape(value));
      }
    }
    return fields;
  }

  /**
   * Decodes escapes such as {@code %2F}. Unlike in a URL, a plus sign and a lone per cent sign stay
   * as they are.
   */
  private static String unescape(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(escapes -> Matcher.quoteReplacement(URLDecoder.decode(escapes.group(), UTF_8)));
  }

  /** Wraps a reader so that its rows gain the wanted folder fields that the file itself lacks. */
  static RowReader addTo(RowReader file, Map<String, String> fields, List<FieldPath> wanted) {
    Map<String, String> added = new LinkedHashMap<>(fields);
    added
        .keySet()
        .removeIf(name -> wanted.stream().noneMatch(path -> path.matches(name) && !file.has(path)));
    return added.isEmpty() ? file : new FolderFields(file, new TreeRow(added));
  }

  @Override
  public Row row() throws BadRecordException {
    Row own = file.row();
    // A JSON row must stay a TreeRow, because callers list its field names and read its OpenRTB
    // imps.
    if (file.isJson() && own instanceof TreeRow tree && tree.root() instanceof Map<?, ?> object) {
      Map<Object, @Nullable Object> merged = new LinkedHashMap<>(object);
      for (String name : fields.names()) {
        FieldPath path = new FieldPath(name);
        if (tree.get(path) == null) {
          merged.put(name, fields.get(path));
        }
      }
      return new TreeRow(merged, tree.envelope());
    }
    return path -> {
      Object value = own.get(path);
      return value != null || path.column() > 0 ? value : fields.get(path);
    };
  }

  @Override
  public boolean has(FieldPath path) {
    return file.has(path) || fields.names().stream().anyMatch(path::matches);
  }

  @Override
  public Collection<String> columns() {
    return file.columns().isEmpty()
        ? List.of()
        : Stream.concat(file.columns().stream(), fields.names().stream()).toList();
  }

  @Override
  public boolean advance() throws IOException {
    return file.advance();
  }

  @Override
  public long line() {
    return file.line();
  }

  @Override
  public long number() {
    return file.number();
  }

  @Override
  public byte[] original() {
    return file.original();
  }

  @Override
  public long originalSize() {
    return file.originalSize();
  }

  @Override
  public int columnOf(FieldPath path) {
    return file.columnOf(path);
  }

  @Override
  public Numbers numbers() {
    return file.numbers();
  }

  @Override
  public List<Note> notes() {
    return file.notes();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  @Override
  public boolean isSheet() {
    return file.isSheet();
  }

  @Override
  public boolean isJson() {
    return file.isJson();
  }
}
