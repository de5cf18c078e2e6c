package io.admatch.pipeline.internal.sink;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka how a transaction on one topic ended. */
record TransactionLookup(KafkaAccess kafka, String topic) {
  /**
   * Returns how a transaction ended. Throws if the brokers do not answer, since asking again later
   * may tell.
   */
  TransactionOutcome of(KafkaCommittable transaction) throws IOException, InterruptedException {
    Admin admin = kafka.admin();
    try {
      TransactionState state = stateOfId(transaction, admin);
      // The usual case. An abort and a later commit would have raised the epoch further.
      if (state == TransactionState.COMPLETE_COMMIT) {
        return TransactionOutcome.COMMITTED;
      }
      TransactionOutcome found = TopicSearch.outcomeOf(transaction, topic, kafka, admin);
      // Where a commit leaves the epoch alone, the abort may be that of the id's next transaction.
      return found == TransactionOutcome.UNKNOWN
              && state == TransactionState.COMPLETE_ABORT
              && commitsRaiseTheEpoch(admin)
          ? TransactionOutcome.ABORTED
          : found;
    } catch (ExecutionException e) {
      throw new IOException("cannot look up the last transaction on " + topic, e);
    } finally {
      // A task that is being cancelled must not wait for calls in flight.
      admin.close(Duration.ZERO);
    }
  }

  /**
   * Returns the broker's state of the transactional id. Returns null if the broker has forgotten
   * the id, or if the id has been used for a later transaction.
   */
  private static @Nullable TransactionState stateOfId(KafkaCommittable transaction, Admin admin)
      throws ExecutionException, InterruptedException {
    String id = transaction.getTransactionalId();
    try {
      TransactionDescription now = admin.describeTransactions(List.of(id)).description(id).get();
      int raised = now.producerEpoch() - transaction.getEpoch();
      return now.producerId() == transaction.getProducerId() && (raised == 0 || raised == 1)
          ? now.state()
          : null;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException) {
        return null;
      }
      throw e;
    }
  }

  private static boolean commitsRaiseTheEpoch(Admin admin)
      throws ExecutionException, InterruptedException {
    FinalizedVersionRange protocol =
        admin
            .describeFeatures()
            .featureMetadata()
            .get()
            .finalizedFeatures()
            .get("transaction.version");
    return protocol != null && protocol.maxVersionLevel() >= 2;
  }
}
