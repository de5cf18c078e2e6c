package io.admatch.pipeline.internal.source;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/** A partition's place in a checkpoint, with the timestamps from which its event time resumes. */
final class TimedSplit extends KafkaPartitionSplit {
  final long newest;
  final long steady;

  /** The topic that the offset is in. */
  final TopicFacts.Identity identity;

  TimedSplit(
      TopicPartition partition,
      long nextOffset,
      long newest,
      long steady,
      TopicFacts.Identity identity) {
    super(partition, nextOffset);
    this.newest = newest;
    this.steady = steady;
    this.identity = identity;
  }

  static TimedSplit of(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed
        ? timed
        : new TimedSplit(
            split.getTopicPartition(),
            split.getStartingOffset(),
            Long.MIN_VALUE,
            Long.MIN_VALUE,
            TopicFacts.Identity.UNKNOWN);
  }

  /**
   * Topic, partition, next offset and newest timestamp; from version 2 also the steady time and the
   * topic's identity.
   */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    @Override
    public int getVersion() {
      return 2;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      TimedSplit timed = of(split);
      DataOutputSerializer out = new DataOutputSerializer(128);
      out.writeUTF(split.getTopic());
      out.writeInt(split.getPartition());
      out.writeLong(split.getStartingOffset());
      out.writeLong(timed.newest);
      out.writeLong(timed.steady);
      out.writeUTF(timed.identity.cluster());
      out.writeUTF(timed.identity.topic());
      return out.getCopyOfBuffer();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version > getVersion()) {
        throw new IOException("the source's state was saved by a later release: " + version);
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      return new TimedSplit(
          new TopicPartition(in.readUTF(), in.readInt()),
          in.readLong(),
          in.readLong(),
          version < 2 ? Long.MIN_VALUE : in.readLong(),
          version < 2
              ? TopicFacts.Identity.UNKNOWN
              : new TopicFacts.Identity(in.readUTF(), in.readUTF()));
    }
  }
}
