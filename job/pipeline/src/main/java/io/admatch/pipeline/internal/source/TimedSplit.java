package io.admatch.pipeline.internal.source;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/**
 * A partition's entry in a checkpoint: its next offset, and the newest timestamp and {@link
 * RecentTimes steady time} from which its event time resumes.
 */
final class TimedSplit extends KafkaPartitionSplit {
  final long newest;
  final long steady;

  /** The topic that the offset is in. */
  final TopicFacts.Identity identity;

  /**
   * Whether the topic is the roster topic. A restore may take the roster from elsewhere without any
   * loss.
   */
  final boolean isRoster;

  TimedSplit(
      TopicPartition partition,
      long nextOffset,
      long newest,
      long steady,
      TopicFacts.Identity identity,
      boolean isRoster) {
    super(partition, nextOffset);
    this.newest = newest;
    this.steady = steady;
    this.identity = identity;
    this.isRoster = isRoster;
  }

  static TimedSplit of(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed
        ? timed
        : unread(split.getTopicPartition(), split.getStartingOffset(), TopicFacts.Identity.UNKNOWN);
  }

  static TimedSplit unread(TopicPartition partition, long offset, TopicFacts.Identity identity) {
    return new TimedSplit(partition, offset, Long.MIN_VALUE, Long.MIN_VALUE, identity, false);
  }

  /**
   * Writes the topic, partition, next offset and newest timestamp. Version 2 adds the steady time
   * and the topic's identity, and version 3 whether the topic is the roster.
   */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    @Override
    public int getVersion() {
      return 3;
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
      out.writeBoolean(timed.isRoster);
      return out.getCopyOfBuffer();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version > getVersion()) {
        throw new IOException("the source's state was saved by a later release: " + version);
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      TimedSplit split =
          new TimedSplit(
              new TopicPartition(in.readUTF(), in.readInt()),
              in.readLong(),
              in.readLong(),
              version < 2 ? Long.MIN_VALUE : in.readLong(),
              version < 2
                  ? TopicFacts.Identity.UNKNOWN
                  : new TopicFacts.Identity(in.readUTF(), in.readUTF()),
              version >= 3 && in.readBoolean());
      if (in.available() > 0) {
        throw new IOException(
            "the source's state is damaged: " + in.available() + " bytes are left over");
      }
      return split;
    }
  }
}
