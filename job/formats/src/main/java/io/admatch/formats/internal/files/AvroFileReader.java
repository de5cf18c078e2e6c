package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.AvroRows;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;

/** Reads an Avro object container file, of any record schema. */
final class AvroFileReader implements RowReader {
  private static final String KIND = "Avro file";

  private final Path copy;
  private final DataFileReader<Object> blocks;
  private final Schema schema;
  private final AvroRows decoder;
  private final Numbers numbers;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long leftInBlock;
  private long number;
  private int start;
  private TreeRow current = new TreeRow("");

  AvroFileReader(InputStream in, Mapping mapping) throws IOException {
    // Avro's readers take a truncated file for a complete one. Only the seekable reader tells how
    // far it got, and it needs a real file, so the stream is copied.
    copy = Files.createTempFile("admatch-", ".avro");
    copy.toFile().deleteOnExit();
    try (in;
        OutputStream out = NamedOutput.to(copy)) {
      in.transferTo(out);
      blocks =
          LibraryCalls.call(
              KIND, () -> new DataFileReader<>(copy.toFile(), new GenericDatumReader<>()));
      // A complete file ends with the same sync marker as its header. Without this check, a cut
      // inside a block's header would make Avro return the previous block again.
      if (!Arrays.equals(markerBefore(blocks.previousSync()), markerBefore(Files.size(copy)))) {
        blocks.close();
        throw new EOFException();
      }
    } catch (IOException e) {
      Files.delete(copy);
      throw e;
    }
    schema = blocks.getSchema();
    decoder = new AvroRows(schema);
    numbers = mapping.numbers();
  }

  private byte[] markerBefore(long end) throws IOException {
    try (InputStream in = Files.newInputStream(copy)) {
      in.skipNBytes(end - DataFileConstants.SYNC_SIZE);
      return in.readNBytes(DataFileConstants.SYNC_SIZE);
    }
  }

  @Override
  public boolean advance() throws IOException {
    while (leftInBlock == 0) {
      if (block.hasRemaining()) {
        throw new IOException("the Avro block before record " + (number + 1) + " is damaged");
      }
      if (!LibraryCalls.call(KIND, blocks::hasNext)) {
        if (blocks.previousSync() != Files.size(copy)) {
          throw new EOFException();
        }
        return false;
      }
      block = LibraryCalls.call(KIND, blocks::nextBlock).slice();
      leftInBlock = blocks.getBlockCount();
    }
    leftInBlock--;
    number++;
    start = block.position();
    try {
      current = decoder.decodeNext(block);
    } catch (BadRecordException e) {
      // Avro records have no length prefix, so nothing after a bad record can be found.
      throw new IOException("record " + number + " is " + e.getMessage(), e);
    }
    return true;
  }

  @Override
  public long line() {
    return number;
  }

  @Override
  public Row row() throws BadRecordException {
    Limits.checkRecordSize(block.position() - start);
    return current;
  }

  @Override
  public byte[] original() {
    byte[] bytes = new byte[block.position() - start];
    block.get(start, bytes);
    return bytes;
  }

  @Override
  public boolean has(FieldPath path) {
    String first = path.toString().replaceFirst("[.\\[].*", "");
    return path.column() > 0
        ? path.column() <= columns().size()
        : columns().stream().anyMatch(name -> FieldPath.sameName(name, first));
  }

  @Override
  public Collection<String> columns() {
    return schema.getType() == Schema.Type.RECORD
        ? schema.getFields().stream().map(Schema.Field::name).toList()
        : List.of();
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public void close() throws IOException {
    blocks.close();
    Files.deleteIfExists(copy);
  }
}
