package io.admatch.pipeline.internal.sink;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wraps the connector's committer, which only logs a commit that the broker refuses. The broker
 * refuses a repeated commit in the same way as a commit that comes too late. This class finds out
 * which it was, and counts the commits that are lost.
 */
final class WatchedCommitter implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedCommitter.class);

  private final Committer<KafkaCommittable> kafka;
  private final TransactionLookup outcomes;
  private final Counter lost;
  private final Counter unconfirmed;

  WatchedCommitter(
      Committer<KafkaCommittable> kafka, TransactionLookup outcomes, MetricGroup metrics) {
    this.kafka = kafka;
    this.outcomes = outcomes;
    this.lost = metrics.addGroup("admatch").counter("lostCommits");
    this.unconfirmed = metrics.addGroup("admatch").counter("unconfirmedCommits");
  }

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<KafkaCommittable> request : requests) {
      Attempt attempt = new Attempt(request);
      kafka.commit(List.of(attempt));
      if (attempt.refusal != null) {
        settle(request, attempt.refusal);
      }
    }
  }

  private void settle(CommitRequest<KafkaCommittable> request, Throwable refusal)
      throws IOException, InterruptedException {
    switch (outcomes.of(request.getCommittable())) {
      case COMMITTED -> request.signalAlreadyCommitted();
      case ABORTED -> {
        lost.inc();
        LOG.error(
            "A transaction on {} was aborted before its commit, so one checkpoint's output is lost. See \"A lost commit\" in docs/recovery.md",
            outcomes.topic());
        request.signalFailedWithKnownReason(refusal);
      }
      case UNKNOWN -> {
        unconfirmed.inc();
        LOG.warn(
            "Neither the broker nor the topic tells how the last transaction on {} ended. After a stop with a savepoint it was committed. After a crash, see \"A lost commit\" in docs/recovery.md",
            outcomes.topic());
        request.signalAlreadyCommitted();
      }
    }
  }

  @Override
  public void close() throws Exception {
    kafka.close();
  }

  /** A commit request that holds a refusal back, and passes every other answer on to Flink. */
  private static final class Attempt implements CommitRequest<KafkaCommittable> {
    private final CommitRequest<KafkaCommittable> request;
    private @Nullable Throwable refusal;

    Attempt(CommitRequest<KafkaCommittable> request) {
      this.request = request;
    }

    @Override
    public void signalFailedWithKnownReason(Throwable cause) {
      refusal = cause;
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable cause) {
      if (ExceptionUtils.indexOfType(cause, InvalidPidMappingException.class) >= 0) {
        // The broker has forgotten the id, which no restart would mend.
        refusal = cause;
      } else {
        request.signalFailedWithUnknownReason(cause);
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable transaction) {
      request.updateAndRetryLater(transaction);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
