package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.state.InputSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Serializes an impression once for the network and the batch, so that the thread that decides it
 * reads it only once. Not thread-safe.
 */
final class Packer {
  private static final InputSerializer SERIALIZER = new InputSerializer();

  private final DataOutputSerializer out = new DataOutputSerializer(256);

  Input.Packed pack(Input.Impression impression) throws IOException {
    out.clear();
    SERIALIZER.serialize(new Input.Impression("", impression.offer(), impression.location()), out);
    return new Input.Packed(impression.segment(), out.getCopyOfBuffer());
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
