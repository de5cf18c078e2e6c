package io.admatch.pipeline.internal.compat;

import java.io.IOException;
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
import org.apache.kafka.common.record.RecordBatch;
import org.apache.kafka.common.requests.FetchRequest;
import org.apache.kafka.common.requests.FetchResponse;
import org.apache.kafka.common.utils.LogContext;
import org.apache.kafka.common.utils.Time;

/**
 * Reads a partition as the broker stores it. A consumer would hide which producer wrote a batch,
 * and the markers that end transactions, so this uses the classes beneath it, which are not Kafka's
 * public API. It needs only a consumer's right to read the topic.
 */
public final class BatchFetcher implements AutoCloseable {
  private static final String NAME = "admatch-commit-check";
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int WAIT_MILLIS = 200;
  private static final int FETCH_BYTES = 1 << 20;

  /** Later versions of a fetch request name the topic by its id, which not every broker has. */
  private static final short LAST_VERSION_BY_TOPIC_NAME = 12;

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
            new ManualMetadataUpdater(),
            new DefaultHostResolver());
  }

  /** Some batches from the one that holds this offset on; none if none comes in a short wait. */
  public Iterable<? extends RecordBatch> fetch(Node leader, TopicIdPartition partition, long offset)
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
    return FetchResponse.recordsOrFail(data).batches();
  }

  @Override
  public void close() {
    client.close();
    metrics.close();
  }
}
