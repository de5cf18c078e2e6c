package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.ResolvingDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Avro records of one writer schema from untrusted bytes. Avro allocates whatever length a
 * record declares, so every length is first checked against the bytes that are really there.
 */
public final class AvroRows {
  private static final GenericData MODEL = model();

  private final Schema schema;
  private final BoundedReader reader;

  public AvroRows(Schema schema) {
    this.schema = schema;
    this.reader = new BoundedReader(schema);
  }

  /** Decodes one record, which must take up all the bytes from the offset to the end. */
  public TreeRow decodeWhole(byte[] bytes, int offset) throws BadRecordException {
    ByteBuffer input = ByteBuffer.wrap(bytes).position(offset);
    TreeRow row = decodeNext(input);
    if (input.hasRemaining()) {
      throw undecodable(input.remaining() + " bytes are left over");
    }
    return row;
  }

  /** Decodes the record at the buffer's position, and moves past it. */
  public TreeRow decodeNext(ByteBuffer input) throws BadRecordException {
    try {
      return new TreeRow(requireNonNullElse(reader.readNext(input), ""));
    } catch (EOFException e) {
      throw undecodable("it ends too soon");
    } catch (IOException | RuntimeException e) {
      throw undecodable(Texts.firstLine(e));
    }
  }

  private BadRecordException undecodable(String why) {
    return new BadRecordException(
        RejectionReason.UNDECODABLE,
        "not an Avro " + Texts.printable(schema.getName(), 60) + ": " + why);
  }

  private static GenericData model() {
    // Avro's fast reader would bypass the checks in BoundedReader.
    GenericData model = new GenericData().setFastReaderEnabled(false);
    List.of(
            new TimeConversions.TimestampMillisConversion(),
            new TimeConversions.TimestampMicrosConversion(),
            new TimeConversions.TimestampNanosConversion(),
            new TimeConversions.LocalTimestampMillisConversion(),
            new TimeConversions.LocalTimestampMicrosConversion(),
            new TimeConversions.LocalTimestampNanosConversion(),
            new TimeConversions.DateConversion(),
            new Conversions.DecimalConversion())
        .forEach(model::addLogicalTypeConversion);
    return model;
  }

  /** Avro's generic reader, with limits on declared lengths, nesting and the number of values. */
  private static final class BoundedReader extends GenericDatumReader<Object> {
    /**
     * The limit on the number of values in a record. Null and an empty record take no bytes, so the
     * record's size does not bound their number.
     */
    private static final int MAX_VALUES = Limits.RECORD_BYTES;

    private BinaryDecoder source = DecoderFactory.get().binaryDecoder(new byte[0], null);
    private @Nullable BinaryDecoder peek;
    private byte[] bytes = {};
    private int end;
    private int depth;
    private int values;

    BoundedReader(Schema schema) {
      super(schema, schema, MODEL);
    }

    @Nullable Object readNext(ByteBuffer input) throws IOException {
      bytes = input.array();
      end = input.arrayOffset() + input.limit();
      depth = 0;
      values = 0;
      // The decoder starts afresh for each record, so a bad one leaves nothing behind.
      int left = input.remaining();
      source = DecoderFactory.get().binaryDecoder(bytes, end - left, left, source);
      Object datum = read(null, source);
      input.position(input.limit() - source.inputStream().available());
      return datum;
    }

    @Override
    protected @Nullable Object readWithoutConversion(
        @Nullable Object old, Schema expected, ResolvingDecoder in) throws IOException {
      if (++values > MAX_VALUES) {
        throw new IOException("it declares over a million values");
      }
      int step = expected.isUnion() ? 0 : 1;
      depth += step;
      if (depth > Limits.NESTING + 1) {
        throw new IOException("it is nested over " + Limits.NESTING + " deep");
      }
      Object value = super.readWithoutConversion(old, expected, in);
      depth -= step;
      String connectType =
          expected.getLogicalType() == null ? expected.getProp("connect.name") : null;
      return value == null || connectType == null
          ? value
          : ConnectTypes.convert(value, connectType, null);
    }

    @Override
    protected Object readString(@Nullable Object old, Schema expected, Decoder in)
        throws IOException {
      checkDeclaredLength();
      return in.readString();
    }

    @Override
    protected Object readMapKey(@Nullable Object old, Schema expected, Decoder in)
        throws IOException {
      return readString(old, expected, in);
    }

    @Override
    protected Object readBytes(@Nullable Object old, Decoder in) throws IOException {
      checkDeclaredLength();
      return in.readBytes(null);
    }

    @Override
    protected Object readFixed(@Nullable Object old, Schema expected, Decoder in)
        throws IOException {
      checkLength(expected.getFixedSize(), source.inputStream().available());
      return super.readFixed(old, expected, in);
    }

    @Override
    protected Object newArray(@Nullable Object old, int size, Schema schema) {
      return new ArrayList<>();
    }

    @Override
    protected Object newMap(@Nullable Object old, int size) {
      return new LinkedHashMap<>();
    }

    private void checkDeclaredLength() throws IOException {
      int left = source.inputStream().available();
      peek = DecoderFactory.get().binaryDecoder(bytes, end - left, left, peek);
      checkLength(peek.readLong(), left);
    }

    private static void checkLength(long length, int left) throws IOException {
      if (length < 0 || length > left) {
        throw new IOException("it declares " + length + " bytes where " + left + " are left");
      }
    }
  }
}
