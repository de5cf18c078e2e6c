package io.admatch.pipeline.internal.sink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * A transaction that waits for its checkpoint.
 *
 * @param openedAt when its first record was written, by the wall clock; 0 if that is not known
 * @param restored whether it comes from a checkpoint, and so may have been committed before
 */
record PendingCommit<C>(C transaction, long openedAt, boolean restored) {
  /** Wraps the connector's format, whose versions are far lower and are still read. */
  record Serializer<C>(SimpleVersionedSerializer<C> kafka)
      implements SimpleVersionedSerializer<PendingCommit<C>> {
    private static final int VERSION = 1001;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(PendingCommit<C> commit) throws IOException {
      byte[] inner = kafka.serialize(commit.transaction());
      return ByteBuffer.allocate(Long.BYTES + Integer.BYTES + inner.length)
          .putLong(commit.openedAt())
          .putInt(kafka.getVersion())
          .put(inner)
          .array();
    }

    @Override
    public PendingCommit<C> deserialize(int version, byte[] bytes) throws IOException {
      if (version < VERSION) {
        return new PendingCommit<>(kafka.deserialize(version, bytes), 0, true);
      }
      ByteBuffer in = ByteBuffer.wrap(bytes);
      long openedAt = in.getLong();
      int innerVersion = in.getInt();
      return new PendingCommit<>(
          kafka.deserialize(innerVersion, Arrays.copyOfRange(bytes, in.position(), bytes.length)),
          openedAt,
          true);
    }
  }
}
