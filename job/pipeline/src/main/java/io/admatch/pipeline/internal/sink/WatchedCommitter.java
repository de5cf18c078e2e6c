package io.admatch.pipeline.internal.sink;

import io.admatch.formats.internal.text.Texts;
import java.io.IOException;
import java.util.Collection;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Kafka's committer, which only logs a commit that the broker refuses. This one says what that
 * means, and counts it.
 */
final class WatchedCommitter<C> implements Committer<PendingCommit<C>> {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedCommitter.class);

  private final Committer<C> kafka;
  private final String topic;
  private final long timeoutMillis;
  private final Counter lost;
  private final Counter unconfirmed;

  WatchedCommitter(Committer<C> kafka, String topic, long timeoutMillis, MetricGroup metrics) {
    this.kafka = kafka;
    this.topic = topic;
    this.timeoutMillis = timeoutMillis;
    this.lost = metrics.addGroup("admatch").counter("lostCommits");
    this.unconfirmed = metrics.addGroup("admatch").counter("unconfirmedCommits");
  }

  @Override
  public void commit(Collection<CommitRequest<PendingCommit<C>>> requests)
      throws IOException, InterruptedException {
    kafka.commit(requests.stream().<CommitRequest<C>>map(Request::new).toList());
  }

  @Override
  public void close() throws Exception {
    kafka.close();
  }

  private final class Request implements CommitRequest<C> {
    private final CommitRequest<PendingCommit<C>> outer;
    private final PendingCommit<C> commit;

    Request(CommitRequest<PendingCommit<C>> outer) {
      this.outer = outer;
      this.commit = outer.getCommittable();
    }

    @Override
    public void signalFailedWithKnownReason(Throwable cause) {
      if (commit.restored() && System.currentTimeMillis() - commit.openedAt() < timeoutMillis) {
        // Too young to have timed out: it was committed, and its id has been used again since.
        outer.signalAlreadyCommitted();
        return;
      }
      lost.inc();
      LOG.error(
          "A commit to {} was refused, so one checkpoint's output is probably lost ({}). See \"A lost commit\" in the operations page",
          topic,
          Texts.firstLine(cause));
      outer.signalFailedWithKnownReason(cause);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable cause) {
      if (!commit.restored()
          || ExceptionUtils.indexOfType(cause, InvalidPidMappingException.class) < 0) {
        outer.signalFailedWithUnknownReason(cause);
        return;
      }
      unconfirmed.inc();
      LOG.warn(
          "The broker has forgotten the last transaction on {}. After a stop with a savepoint it was committed. After a crash, see \"A lost commit\" in the operations page",
          topic);
      outer.signalAlreadyCommitted();
    }

    @Override
    public C getCommittable() {
      return commit.transaction();
    }

    @Override
    public int getNumberOfRetries() {
      return outer.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      outer.retryLater();
    }

    @Override
    public void updateAndRetryLater(C transaction) {
      outer.updateAndRetryLater(
          new PendingCommit<>(transaction, commit.openedAt(), commit.restored()));
    }

    @Override
    public void signalAlreadyCommitted() {
      outer.signalAlreadyCommitted();
    }
  }
}
