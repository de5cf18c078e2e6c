package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.state.InputSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Serializes an impression or a beacon at the source, for the network and the {@link SegmentBatch}
 * alike. The thread that decides the segment then deserializes it only once. A packer is not
 * thread-safe.
 */
final class Packer {
  private static final InputSerializer SERIALIZER = new InputSerializer();

  private final DataOutputSerializer out = new DataOutputSerializer(256);

  Input.Packed pack(Input.Traffic traffic) throws IOException {
    out.clear();
    SERIALIZER.serialize(traffic.inSegment(""), out);
    return new Input.Packed(traffic.segment(), out.getCopyOfBuffer());
  }

  static Input.Traffic unpack(Input.Packed packed) {
    return unpack(packed.segment(), new DataInputDeserializer(packed.bytes()));
  }

  static Input.Traffic unpack(String segment, DataInputView in) {
    try {
      return ((Input.Traffic) SERIALIZER.deserialize(in)).inSegment(segment);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
