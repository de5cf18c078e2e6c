package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file, one row group at a time and only in the columns that are wanted. */
final class ParquetReader implements RowReader {
  private static final String KIND = "Parquet file";

  private final ParquetFileReader file;
  private final MessageType schema;
  private final MessageType projection;
  private final Numbers numbers;
  private @Nullable RecordReader<Map<String, @Nullable Object>> group;
  private long leftInGroup;
  private long number;
  private Map<String, @Nullable Object> current = Map.of();

  ParquetReader(Path path, Mapping mapping, WantedFields wanted) throws IOException {
    file =
        LibraryCalls.call(
            KIND,
            () ->
                ParquetFileReader.open(
                    new LocalInputFile(path),
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(new ParquetCodecs())
                        .usePageChecksumVerification(true)
                        .build()));
    schema = file.getFileMetaData().getSchema();
    boolean all =
        wanted.projection().isEmpty()
            || wanted.projection().stream().anyMatch(field -> field.column() > 0);
    List<Type> read =
        schema.getFields().stream()
            .filter(
                column -> wanted.projection().stream().anyMatch(field -> startsAt(field, column)))
            .toList();
    projection = all || read.isEmpty() ? schema : new MessageType(schema.getName(), read);
    numbers = mapping.numbers();
    file.setRequestedSchema(projection);
  }

  private static boolean startsAt(FieldPath path, Type column) {
    return path.matches(column.getName())
        || (!path.steps().isEmpty() && path.steps().get(0).matches(column.getName()));
  }

  @Override
  public boolean advance() throws IOException {
    return LibraryCalls.call(KIND, this::next);
  }

  private boolean next() throws IOException {
    while (leftInGroup == 0) {
      PageReadStore pages = file.readNextRowGroup();
      if (pages == null) {
        return false;
      }
      leftInGroup = pages.getRowCount();
      group =
          new ColumnIOFactory(file.getFileMetaData().getCreatedBy())
              .getColumnIO(projection, schema)
              .getRecordReader(pages, new ParquetRecords(projection));
    }
    leftInGroup--;
    number++;
    current = requireNonNull(group).read();
    return true;
  }

  @Override
  public long line() {
    return number;
  }

  @Override
  public Row row() {
    return new TreeRow(current);
  }

  @Override
  public byte[] original() {
    return new JsonEvents().encode(current);
  }

  @Override
  public boolean has(FieldPath path) {
    return path.column() > 0
        ? path.column() <= schema.getFieldCount()
        : schema.getFields().stream().anyMatch(column -> startsAt(path, column));
  }

  @Override
  public Collection<String> columns() {
    return schema.getFields().stream().map(Type::getName).toList();
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
