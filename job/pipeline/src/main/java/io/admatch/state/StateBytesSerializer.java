package io.admatch.state;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes {@link StateBytes} as a length and the bytes. Their contents carry a version of their own.
 */
public final class StateBytesSerializer extends ImmutableSerializer<StateBytes> {
  private static final long serialVersionUID = 1;

  @Override
  public StateBytes createInstance() {
    return new StateBytes(new byte[0]);
  }

  @Override
  public void serialize(StateBytes value, DataOutputView target) throws IOException {
    BytePrimitiveArraySerializer.INSTANCE.serialize(value.bytes, target);
  }

  @Override
  public StateBytes deserialize(DataInputView source) throws IOException {
    return new StateBytes(BytePrimitiveArraySerializer.INSTANCE.deserialize(source));
  }

  @Override
  public TypeSerializerSnapshot<StateBytes> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Savepoints hold this class's name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<StateBytes> {
    public Snapshot() {
      super(StateBytesSerializer::new);
    }
  }
}
