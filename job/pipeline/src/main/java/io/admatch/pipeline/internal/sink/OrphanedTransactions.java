package io.admatch.pipeline.internal.sink;

import io.admatch.pipeline.internal.compat.KafkaWriterInternals;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the transactions that the connector leaves open after a crash (FLINK-40626).
 *
 * <p>At its start, the connector's writer spares every transactional id that the restored
 * checkpoint was going to commit. But the crashed attempt may have committed that transaction and
 * opened a newer one under the same id. After a rescale no writer takes the id again, so the newer
 * transaction would hide all later output from committed readers until it times out.
 */
final class OrphanedTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(OrphanedTransactions.class);

  private final KafkaAccess kafka;
  private Set<String> sparedIds;

  OrphanedTransactions(KafkaAccess kafka, Collection<KafkaWriterState> restored) {
    this.kafka = kafka;
    this.sparedIds = KafkaWriterInternals.precommittedIds(restored);
  }

  /**
   * Aborts the orphans, at the first call only. Call it before each snapshot of the writer. Flink
   * begins a checkpoint only when all tasks run, so every restored transaction has been committed
   * by then. The writer takes a spared id again only within its snapshot, so a spared id that is
   * still open is an orphan.
   */
  void abortOnce() throws IOException {
    if (sparedIds.isEmpty()) {
      return;
    }
    Admin admin = kafka.admin();
    try {
      var open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
      List<String> orphans =
          admin.listTransactions(open).all().get().stream()
              .map(TransactionListing::transactionalId)
              .filter(sparedIds::contains)
              .toList();
      if (!orphans.isEmpty()) {
        LOG.info("Aborting the transactions {}, which a failed attempt left open", orphans);
        admin.fenceProducers(orphans).all().get();
      }
      sparedIds = Set.of();
    } catch (ExecutionException e) {
      throw new IOException("cannot abort the transactions that a failed attempt left open", e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
