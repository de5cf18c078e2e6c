package io.admatch.pipeline.internal.sink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes pending transactions in the Kafka connector's format. It also reads the wrapper that
 * release 2 of admatch wrote, as version 1001:
 *
 * <pre>
 * long   when the transaction began; not used
 * int    the connector's version
 * bytes  the connector's format
 * </pre>
 */
record TransactionSerializer(SimpleVersionedSerializer<KafkaCommittable> kafka)
    implements SimpleVersionedSerializer<KafkaCommittable> {
  private static final int RELEASE_2 = 1001;

  @Override
  public int getVersion() {
    return kafka.getVersion();
  }

  @Override
  public byte[] serialize(KafkaCommittable transaction) throws IOException {
    return kafka.serialize(transaction);
  }

  @Override
  public KafkaCommittable deserialize(int version, byte[] bytes) throws IOException {
    if (version != RELEASE_2) {
      return kafka.deserialize(version, bytes);
    }
    return kafka.deserialize(
        ByteBuffer.wrap(bytes).getInt(Long.BYTES),
        Arrays.copyOfRange(bytes, Long.BYTES + Integer.BYTES, bytes.length));
  }
}
