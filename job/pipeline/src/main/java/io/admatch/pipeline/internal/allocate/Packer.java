package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.state.InputSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Serializes an impression at the source, for the network and the {@link SegmentBatch} alike. The
 * thread that decides the impression then deserializes it only once. A packer is not thread-safe.
 */
final class Packer {
  private static final InputSerializer SERIALIZER = new InputSerializer();

  private final DataOutputSerializer out = new DataOutputSerializer(256);

  Input.Packed pack(Input.Impression impression) throws IOException {
    out.clear();
    SERIALIZER.serialize(new Input.Impression("", impression.offer(), impression.location()), out);
    return new Input.Packed(impression.segment(), out.getCopyOfBuffer());
  }

  static Input.Impression unpack(Input.Packed packed) {
    return unpack(packed.segment(), new DataInputDeserializer(packed.bytes()));
  }

  static Input.Impression unpack(String segment, DataInputView in) {
    try {
      Input.Impression impression = (Input.Impression) SERIALIZER.deserialize(in);
      return new Input.Impression(segment, impression.offer(), impression.location());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
