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

  Input.Packed pack(Input.Arrival arrival) throws IOException {
    out.clear();
    SERIALIZER.serialize(new Input.Arrival("", arrival.offer(), arrival.place()), out);
    return new Input.Packed(arrival.segment(), out.getCopyOfBuffer());
  }

  static Input.Arrival unpack(String segment, DataInputView in) {
    try {
      Input.Arrival arrival = (Input.Arrival) SERIALIZER.deserialize(in);
      return new Input.Arrival(segment, arrival.offer(), arrival.place());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
