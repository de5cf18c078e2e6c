package io.admatch.pipeline.internal.sink;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.admatch.pipeline.internal.compat.BatchFetcher;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Searches a topic for the marker that ended one transaction. The connector takes a new epoch for
 * each transaction, so the producer id and the epoch identify the transaction's batches. That
 * producer's next marker in the same partition is the outcome.
 *
 * <p>A {@code read_committed} consumer would wait for other open transactions, which the restoring
 * task may itself have yet to abort. This search never waits for them.
 */
final class TopicSearch {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSearch.class);
  private static final Duration LONGEST_SEARCH = Duration.ofMinutes(1);

  /** How many offsets at the end of each partition are read first. */
  private static final long FIRST_DEPTH = 1000;

  private final KafkaCommittable transaction;
  private final long deadline = System.nanoTime() + LONGEST_SEARCH.toNanos();

  private record Log(TopicIdPartition partition, Node leader, long start, long end) {}

  private TopicSearch(KafkaCommittable transaction) {
    this.transaction = transaction;
  }

  static TransactionOutcome outcomeOf(
      KafkaCommittable transaction, String topic, KafkaAccess kafka, Admin admin)
      throws ExecutionException, InterruptedException, IOException {
    try (var fetcher = new BatchFetcher(new ConsumerConfig(kafka.consumerProperties()))) {
      return new TopicSearch(transaction).fromTheEnds(logsOf(topic, admin), fetcher);
    } catch (LinkageError e) {
      LOG.warn(
          "Cannot search topic {} for a transaction with this version of Kafka's client", topic, e);
      return TransactionOutcome.UNKNOWN;
    }
  }

  private static List<Log> logsOf(String topic, Admin admin)
      throws ExecutionException, InterruptedException, IOException {
    TopicDescription layout = admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic);
    List<TopicPartitionInfo> partitions = requireNonNull(layout).partitions();
    var starts = offsets(layout, OffsetSpec.earliest(), admin);
    var ends = offsets(layout, OffsetSpec.latest(), admin);
    List<Log> logs = new ArrayList<>();
    for (TopicPartitionInfo info : partitions) {
      TopicPartition partition = new TopicPartition(topic, info.partition());
      if (info.leader() == null || info.leader().isEmpty()) {
        throw new IOException(partition + " has no leader");
      }
      logs.add(
          new Log(
              new TopicIdPartition(layout.topicId(), partition),
              info.leader(),
              starts.partitionResult(partition).get().offset(),
              ends.partitionResult(partition).get().offset()));
    }
    return logs;
  }

  private static ListOffsetsResult offsets(TopicDescription topic, OffsetSpec which, Admin admin) {
    return admin.listOffsets(
        topic.partitions().stream()
            .collect(
                toMap(info -> new TopicPartition(topic.name(), info.partition()), info -> which)));
  }

  /** A restored transaction is among the topic's last, so this reads ever longer tails. */
  private TransactionOutcome fromTheEnds(List<Log> logs, BatchFetcher fetcher) throws IOException {
    List<Log> left = new ArrayList<>(logs);
    for (long depth = FIRST_DEPTH; !left.isEmpty() && hasTime(); depth *= 4) {
      for (Iterator<Log> each = left.iterator(); each.hasNext(); ) {
        Log log = each.next();
        long from = Math.max(log.start(), log.end() - depth);
        TransactionOutcome outcome = read(log, from, fetcher);
        if (outcome != TransactionOutcome.UNKNOWN) {
          return outcome;
        }
        if (from == log.start()) {
          each.remove();
        }
      }
    }
    return TransactionOutcome.UNKNOWN;
  }

  private TransactionOutcome read(Log log, long from, BatchFetcher fetcher) throws IOException {
    boolean found = false;
    long offset = from;
    // Once the transaction is found, read past the end: its marker may still be on its way.
    while ((found || offset < log.end()) && hasTime()) {
      for (BatchFetcher.Batch batch : fetcher.fetch(log.leader(), log.partition(), offset)) {
        offset = batch.nextOffset();
        if (batch.producerId() != transaction.getProducerId()) {
          continue;
        }
        if (batch.kind() == BatchFetcher.Kind.RECORDS) {
          found |= batch.producerEpoch() == transaction.getEpoch();
        } else if (found) {
          return outcomeOf(batch.kind());
        }
      }
    }
    return TransactionOutcome.UNKNOWN;
  }

  private static TransactionOutcome outcomeOf(BatchFetcher.Kind marker) {
    return switch (marker) {
      case COMMIT_MARKER -> TransactionOutcome.COMMITTED;
      case ABORT_MARKER -> TransactionOutcome.ABORTED;
      case EMPTY_MARKER, RECORDS -> TransactionOutcome.UNKNOWN;
    };
  }

  private boolean hasTime() {
    return System.nanoTime() - deadline < 0;
  }
}
