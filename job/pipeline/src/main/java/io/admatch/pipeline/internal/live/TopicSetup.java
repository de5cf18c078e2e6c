package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.util.TimeUtils;
import org.jspecify.annotations.Nullable;

/** Creates the job's missing topics, and checks the settings of the brokers and the topics. */
final class TopicSetup {
  private final KafkaAccess kafka;
  private final Topics topics;

  /** The limits of the topics that have been looked up. */
  private final Map<String, Integer> largestRecords = new HashMap<>();

  TopicSetup(KafkaAccess kafka, Topics topics) {
    this.kafka = kafka;
    this.topics = topics;
  }

  /**
   * Creates the topics that are missing, and returns what the user should know.
   *
   * @param transactionTimeout null for at-least-once delivery
   */
  List<String> prepare(boolean withRoster, @Nullable Duration transactionTimeout) {
    try (BrokerChecks brokers = new BrokerChecks(kafka)) {
      if (transactionTimeout != null) {
        if (!brokers.canListTransactions()) {
          throw new UnusableInputException(
              "--delivery exactly-once needs Kafka 3.0 or later, and the brokers at %s cannot list transactions. Upgrade them, or use --delivery at-least-once"
                  .formatted(kafka.servers()));
        }
        check(transactionTimeout, brokers.longestTransaction());
      }
      List<String> warnings = new ArrayList<>();
      for (String topic : topics.all()) {
        if (withRoster || !topic.equals(topics.advertisers())) {
          prepare(topic, brokers, warnings::add);
        }
      }
      return warnings;
    }
  }

  private static void check(Duration timeout, @Nullable Duration longest) {
    if (longest != null && timeout.compareTo(longest) > 0) {
      throw new UnusableInputException(
          "--transaction-timeout (%s) is above the broker's transaction.max.timeout.ms (%s)"
              .formatted(
                  TimeUtils.formatWithHighestUnit(timeout),
                  TimeUtils.formatWithHighestUnit(longest)));
    }
  }

  private void prepare(String topic, BrokerChecks brokers, Consumer<String> warn) {
    boolean isRoster = topic.equals(topics.advertisers());
    if (brokers.prepare(topic, isRoster)) {
      warn.accept("Created the missing topic " + topic);
    }
    String policy = brokers.setting(topic, "cleanup.policy").orElse("");
    if (isRoster && policy.contains("delete")) {
      warn.accept(
          "Topic "
              + topic
              + " lets its records expire. Saved orders stay in force, but a first"
              + " start would miss them; set cleanup.policy=compact");
    } else if (!isRoster && !topic.equals(topics.rejected()) && policy.contains("compact")) {
      warn.accept(
          "Topic "
              + topic
              + " is compacted, and so keeps only each segment's last record; set"
              + " cleanup.policy=delete");
    }
    brokers
        .setting(topic, "max.message.bytes")
        .ifPresent(limit -> largestRecords.put(topic, Integer.parseInt(limit)));
  }

  /** The size limit of a record: the lesser of the producer's and, if it is known, the topic's. */
  int largestRecord(String topic) {
    return Math.min(kafka.largestRequest(), largestRecords.getOrDefault(topic, Integer.MAX_VALUE));
  }
}
