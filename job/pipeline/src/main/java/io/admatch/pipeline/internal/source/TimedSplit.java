package io.admatch.pipeline.internal.source;

import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/** A partition's place in a checkpoint, with the timestamp from which its event time resumes. */
final class TimedSplit extends KafkaPartitionSplit {
  final long newest;

  TimedSplit(TopicPartition partition, long nextOffset, long newest) {
    super(partition, nextOffset);
    this.newest = newest;
  }

  static TimedSplit of(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed
        ? timed
        : new TimedSplit(split.getTopicPartition(), split.getStartingOffset(), Long.MIN_VALUE);
  }

  /** Version 1: topic, partition, next offset, newest timestamp. */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(64);
      out.writeUTF(split.getTopic());
      out.writeInt(split.getPartition());
      out.writeLong(split.getStartingOffset());
      out.writeLong(of(split).newest);
      return out.getCopyOfBuffer();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version != getVersion()) {
        throw new IOException("the source's state was saved by a later release: " + version);
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      return new TimedSplit(
          new TopicPartition(in.readUTF(), in.readInt()), in.readLong(), in.readLong());
    }
  }
}
