package io.admatch.pipeline.internal.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers for the partitions, offsets and settings of topics. */
public final class TopicFacts implements AutoCloseable {
  private final Admin admin;

  /** The ids of a topic and its cluster, which tell it from an earlier topic of the same name. */
  public record Identity(String cluster, String topic) implements Serializable {
    public static final Identity UNKNOWN = new Identity("", "");

    /**
     * Whether this topic was created in place of an earlier one. A copy on another cluster does not
     * count, since it may well have the same offsets.
     */
    public boolean replaces(Identity earlier) {
      return cluster.equals(earlier.cluster) && isOtherThan(earlier.topic);
    }

    /**
     * Whether a topic id is known to differ from this one. A broker that has no topic ids reports
     * all zeros. That says nothing, since such a broker may have given a real id before, or give
     * one after an upgrade.
     */
    public boolean isOtherThan(String topicId) {
      String none = Uuid.ZERO_UUID.toString();
      return !topic.equals(topicId) && !topic.equals(none) && !topicId.equals(none);
    }
  }

  /** A topic and its partitions. */
  public record Layout(Identity identity, List<TopicPartition> partitions) {}

  private @Nullable String cluster;

  public TopicFacts(KafkaAccess kafka, Duration timeout) {
    this(kafka.admin(timeout));
  }

  TopicFacts(Admin admin) {
    this.admin = admin;
  }

  public Layout layoutOf(String topic) {
    if (cluster == null) {
      cluster = String.valueOf(get(admin.describeCluster().clusterId()));
    }
    TopicDescription description =
        requireNonNull(get(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic));
    return new Layout(
        new Identity(cluster, description.topicId().toString()),
        description.partitions().stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList());
  }

  /** Returns a topic's layout, or null while there is no such topic. */
  public @Nullable Layout layoutIfPresent(String topic) {
    try {
      return layoutOf(topic);
    } catch (UnknownTopicOrPartitionException e) {
      return null;
    }
  }

  /** Returns a topic's layout, or fails with a message that names the missing topic. */
  public Layout existingLayoutOf(String topic) {
    Layout layout = layoutIfPresent(topic);
    if (layout == null) {
      throw new ServiceException("there is no topic " + topic);
    }
    return layout;
  }

  /** Fails if one of the topics, given by name, has been deleted and created again. */
  public void requireSameTopics(Map<String, Identity> identities) {
    identities.forEach(
        (topic, identity) -> {
          Layout now = layoutIfPresent(topic);
          if (now != null && now.identity().replaces(identity)) {
            throw ServiceException.createdAgain(topic);
          }
        });
  }

  public Map<TopicPartition, Long> beginnings(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.earliest());
  }

  /** Returns the end offsets, with the records of open transactions included. */
  public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.latest());
  }

  /** Where a reader of committed records stops: at the first open transaction, or else the end. */
  public Map<TopicPartition, Long> committedEnds(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  /** Returns the offset of each partition's first record at or after a time, or else its end. */
  Map<TopicPartition, Long> firstFrom(Instant time, Collection<TopicPartition> partitions) {
    // The ends are read first, so that a record which comes in between is not skipped.
    Map<TopicPartition, Long> first = ends(partitions);
    offsets(partitions, OffsetSpec.forTimestamp(time.toEpochMilli()))
        .forEach(
            (partition, offset) ->
                first.merge(partition, offset, (end, found) -> found < 0 ? end : found));
    return first;
  }

  Map<TopicPartition, Long> committed(String group) {
    return get(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .entrySet()
        .stream()
        .filter(entry -> entry.getValue() != null)
        .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which) {
    return offsets(partitions, which, IsolationLevel.READ_UNCOMMITTED);
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    get(admin.listOffsets(wanted, new ListOffsetsOptions(isolation)).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  /** One of a topic's settings, or null if the broker does not show it to this client. */
  public @Nullable String setting(String topic, String name) {
    return setting(new ConfigResource(ConfigResource.Type.TOPIC, topic), name);
  }

  @Nullable String setting(ConfigResource resource, String name) {
    try {
      ConfigEntry entry =
          requireNonNull(get(admin.describeConfigs(List.of(resource)).all()).get(resource))
              .get(name);
      return entry == null ? null : entry.value();
    } catch (RetriableException e) {
      throw e;
    } catch (ApiException refusedOrNotSupported) {
      // Some services that speak Kafka's protocol, such as Azure Event Hubs, describe no settings.
      return null;
    }
  }

  static <T> T get(KafkaFuture<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
