package io.admatch.pipeline.internal.compat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.ClientRequest;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.DefaultHostResolver;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.FetchRequest;
import org.apache.kafka.common.requests.FetchResponse;
import org.apache.kafka.common.utils.LogContext;
import org.apache.kafka.common.utils.Time;

/**
 * Reads a partition as the broker stores it. A consumer would hide which producer wrote a batch,
 * and the markers that end transactions, so this class uses the network client beneath the
 * consumer. It needs only a consumer's right to read the topic.
 *
 * <p>This class compiles with Kafka's clients 4.2 and 4.3. With a client that it was not compiled
 * for it throws a {@link LinkageError}, and its caller falls back on what the admin client can
 * tell.
 */
public final class BatchFetcher implements AutoCloseable {
  private static final String NAME = "admatch-commit-check";
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int WAIT_MILLIS = 200;
  private static final int FETCH_BYTES = 1 << 20;

  /** Later versions of a fetch request name the topic by its id, which not every broker has. */
  private static final short LAST_VERSION_BY_TOPIC_NAME = 12;

  /** The key of a transaction marker is two shorts: a version, and this type for a commit. */
  private static final short COMMIT_MARKER = 1;

  /**
   * The records that one producer sent together, or the marker that ended its transaction.
   *
   * @param nextOffset the offset that follows the batch
   */
  public record Batch(Kind kind, long producerId, short producerEpoch, long nextOffset) {}

  /** What a batch holds. */
  public enum Kind {
    RECORDS,
    COMMIT_MARKER,
    ABORT_MARKER,
    /** A marker that compaction has emptied. */
    EMPTY_MARKER
  }

  private final Metrics metrics = new Metrics();
  private final NetworkClient client;

  public BatchFetcher(ConsumerConfig config) {
    client =
        ClientUtils.createNetworkClient(
            config,
            NAME,
            metrics,
            NAME,
            new LogContext(),
            new ApiVersions(),
            Time.SYSTEM,
            /* maxInFlightRequestsPerConnection= */ 1,
            TIMEOUT_MILLIS,
            /* metadata= */ null,
            new ManualMetadataUpdater(),
            new DefaultHostResolver(),
            /* throttleTimeSensor= */ null,
            /* clientTelemetrySender= */ null);
  }

  /** Returns some batches, from the one that holds this offset on, or none after a short wait. */
  public List<Batch> fetch(Node leader, TopicIdPartition partition, long offset)
      throws IOException {
    if (!NetworkClientUtils.awaitReady(client, leader, Time.SYSTEM, TIMEOUT_MILLIS)) {
      throw new IOException("cannot reach the leader of " + partition.topicPartition());
    }
    var wanted =
        new FetchRequest.PartitionData(
            partition.topicId(),
            offset,
            FetchRequest.INVALID_LOG_START_OFFSET,
            FETCH_BYTES,
            Optional.empty());
    ClientRequest request =
        client.newClientRequest(
            leader.idString(),
            FetchRequest.Builder.forConsumer(
                partition.topicId().equals(Uuid.ZERO_UUID)
                    ? LAST_VERSION_BY_TOPIC_NAME
                    : ApiKeys.FETCH.latestVersion(),
                WAIT_MILLIS,
                /* minBytes= */ 1,
                Map.of(partition.topicPartition(), wanted)),
            Time.SYSTEM.milliseconds(),
            /* expectResponse= */ true);
    FetchResponse response =
        (FetchResponse)
            NetworkClientUtils.sendAndReceive(client, request, Time.SYSTEM).responseBody();
    response.error().maybeThrow();
    if (response.data().responses().isEmpty()) {
      // The broker is enforcing a quota.
      return List.of();
    }
    var data = response.data().responses().get(0).partitions().get(0);
    Errors.forCode(data.errorCode()).maybeThrow();
    List<Batch> batches = new ArrayList<>();
    // The types of batches and records stay unnamed, since Kafka 4.3 has moved them (KAFKA-20128).
    for (var batch : FetchResponse.recordsOrFail(data).batches()) {
      Kind kind = Kind.RECORDS;
      if (batch.isControlBatch()) {
        var markers = batch.iterator();
        kind = markers.hasNext() ? kindOfMarker(markers.next().key()) : Kind.EMPTY_MARKER;
      }
      batches.add(new Batch(kind, batch.producerId(), batch.producerEpoch(), batch.nextOffset()));
    }
    return batches;
  }

  private static Kind kindOfMarker(ByteBuffer key) {
    return key.getShort(key.position() + Short.BYTES) == COMMIT_MARKER
        ? Kind.COMMIT_MARKER
        : Kind.ABORT_MARKER;
  }

  @Override
  public void close() {
    client.close();
    metrics.close();
  }
}
