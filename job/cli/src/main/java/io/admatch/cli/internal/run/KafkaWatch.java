package io.admatch.cli.internal.run;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the user of {@code run} when Kafka stops answering and when it is back. The job itself
 * waits in silence for minutes before it fails.
 */
final class KafkaWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaWatch.class);
  private static final Duration ANSWER_WITHIN = Duration.ofSeconds(10);
  private static final Duration BETWEEN_PROBES = Duration.ofSeconds(1);
  private static final Duration BETWEEN_REMINDERS = Duration.ofMinutes(1);

  private final String servers;
  private final List<String> topics;
  private final PrintWriter notices;
  private final TopicFacts facts;
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

  private volatile @Nullable Instant downSince;
  private volatile Instant lastSeenDown = Instant.MIN;
  private Instant lastNotice = Instant.MIN;

  KafkaWatch(KafkaAccess kafka, List<String> topics, PrintWriter notices) {
    this.servers = kafka.servers();
    this.topics = topics;
    this.notices = notices;
    this.facts = new TopicFacts(kafka, ANSWER_WITHIN);
    long pause = BETWEEN_PROBES.toMillis();
    var unused = thread.scheduleWithFixedDelay(this::probe, pause, pause, TimeUnit.MILLISECONDS);
  }

  boolean isDown() {
    return downSince != null;
  }

  /** The last time at which Kafka did not answer, or {@link Instant#MIN}. */
  Instant lastSeenDown() {
    return lastSeenDown;
  }

  private void probe() {
    Instant asked = Instant.now();
    try {
      topics.forEach(this::askAbout);
      answered();
    } catch (TimeoutException e) {
      if (!thread.isShutdown()) {
        unanswered(asked);
      }
    }
  }

  /**
   * Asks Kafka where a topic ends, and throws only if it does not answer. A refusal is an answer,
   * and is for the job to report.
   */
  private void askAbout(String topic) {
    try {
      // Only a partition's leader knows its end, so this also notices a part of Kafka missing.
      facts.ends(facts.layoutOf(topic).partitions());
    } catch (TimeoutException | InterruptException e) {
      throw e;
    } catch (KafkaException refusal) {
      LOG.debug("Kafka does not tell where topic {} ends", topic, refusal);
    }
  }

  private void answered() {
    Instant since = downSince;
    if (since != null) {
      downSince = null;
      notices.println("Kafka answers again, after " + secondsSince(since) + " s.");
    }
  }

  private void unanswered(Instant asked) {
    lastSeenDown = Instant.now();
    Instant since = downSince;
    if (since == null) {
      downSince = asked;
      lastNotice = lastSeenDown;
      notices.println(
          "Kafka at " + servers + " does not answer. The job waits, and will go on by itself.");
    } else if (lastSeenDown.isAfter(lastNotice.plus(BETWEEN_REMINDERS))) {
      lastNotice = lastSeenDown;
      notices.println("Kafka has not answered for " + secondsSince(since) + " s.");
    }
  }

  private static long secondsSince(Instant time) {
    return Duration.between(time, Instant.now()).toSeconds();
  }

  @Override
  public void close() {
    thread.shutdownNow();
    facts.close();
  }
}
