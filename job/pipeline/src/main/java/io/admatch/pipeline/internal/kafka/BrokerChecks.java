package io.admatch.pipeline.internal.kafka;

import static io.admatch.pipeline.internal.kafka.TopicFacts.get;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.security.auth.login.LoginException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The checks that a command makes with the brokers before it starts work. Each failure is a message
 * of one line.
 */
public final class BrokerChecks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerChecks.class);
  private static final int TIMEOUT_MILLIS = 15_000;
  private static final Pattern RESTRICTED_BY_PROPERTY =
      Pattern.compile("for configuration ([\\w.]+):.* system property '([\\w.]+)'");

  /** Which of the two messages Kafka's client gives depends on {@code client.dns.lookup}. */
  private static final Pattern UNRESOLVED_HOST =
      Pattern.compile("No resolvable bootstrap urls|Unknown host in bootstrap.servers");

  private final String servers;
  private final Admin admin;
  private final TopicFacts facts;
  private final Node broker;

  /** Connects, or fails in one line within about 15 s. */
  public BrokerChecks(KafkaAccess kafka) {
    this(kafka, Duration.ofMillis(TIMEOUT_MILLIS));
  }

  public BrokerChecks(KafkaAccess kafka, Duration patience) {
    servers = kafka.servers();
    admin = adminOf(kafka);
    facts = new TopicFacts(admin);
    try {
      var options = new DescribeClusterOptions().timeoutMs(Math.toIntExact(patience.toMillis()));
      broker = get(admin.describeCluster(options).nodes()).iterator().next();
    } catch (KafkaException e) {
      close();
      if (e instanceof InterruptException) {
        throw e;
      }
      throw new ServiceException(
          e instanceof TimeoutException
              ? "cannot reach Kafka at %s within %d s; check the address and security settings"
                  .formatted(servers, patience.toSeconds())
              : "Kafka at %s refused the connection: %s".formatted(servers, Texts.firstLine(e)));
    }
  }

  private static Admin adminOf(KafkaAccess kafka) {
    try {
      return kafka.admin();
    } catch (KafkaException e) {
      Throwable root = ExceptionUtils.getRootCause(e);
      // In Kubernetes and Docker, the name of a broker that is down does not resolve.
      if (UNRESOLVED_HOST.matcher(Texts.firstLine(root)).lookingAt()) {
        throw new ServiceException(
            "cannot reach Kafka at %s: no host of that name is known".formatted(kafka.servers()));
      }
      // A client logs in as it is made, and a token issuer or a Kerberos server may be down.
      if (ExceptionUtils.indexOfType(e, LoginException.class) >= 0) {
        throw new ServiceException(
            "cannot log in to Kafka at %s: %s".formatted(kafka.servers(), faultOfSettings(root)));
      }
      throw new UnusableInputException(
          "cannot connect to Kafka at %s: %s".formatted(kafka.servers(), faultOfSettings(root)));
    }
  }

  private static String faultOfSettings(Throwable root) {
    // The JAAS parser quotes the text at which it stopped, which may be the password.
    if (Arrays.stream(root.getStackTrace()).anyMatch(at -> at.getClassName().contains("Jaas"))) {
      return "sasl.jaas.config is missing or not valid";
    }
    // Kafka's own message has this advice only after several lines' worth of class names.
    Matcher restricted = RESTRICTED_BY_PROPERTY.matcher(String.valueOf(root.getMessage()));
    return restricted.find()
        ? "Kafka's client uses the value of %s only if the JVM allows it. Add -D%s=<that value> to JAVA_OPTS, or on a Flink cluster to env.java.opts.all"
            .formatted(restricted.group(1), restricted.group(2))
        : Texts.firstLine(root);
  }

  public boolean exists(String topic) {
    try {
      get(admin.describeTopics(List.of(topic)).allTopicNames());
      return true;
    } catch (UnknownTopicOrPartitionException e) {
      return false;
    } catch (KafkaException e) {
      throw failure("look up topic " + topic, e);
    }
  }

  /** Makes a topic ready for use, and returns whether it had to be created. */
  public boolean prepare(String topic, boolean compacted) {
    boolean missing = !exists(topic);
    try {
      if (missing) {
        create(topic, compacted);
      }
      // A partition that comes up between a producer's first two batches takes the second, and then
      // refuses the first for ever. Asking for offsets waits until every leader is serving.
      onceKnown(() -> facts.ends(facts.layoutOf(topic).partitions()));
    } catch (KafkaException e) {
      throw failure((missing ? "create the missing topic " : "use topic ") + topic, e);
    }
    return missing;
  }

  private void create(String topic, boolean compacted) {
    NewTopic wanted =
        new NewTopic(topic, Optional.empty(), Optional.empty())
            .configs(compacted ? Map.of("cleanup.policy", "compact") : Map.of());
    try {
      get(admin.createTopics(List.of(wanted)).all());
    } catch (TopicExistsException e) {
      LOG.debug("Another client has just created {}", topic);
    }
  }

  /** Brokers learn of a new topic one by one, a moment after the controller has confirmed it. */
  private static <T> T onceKnown(Supplier<T> question) {
    long deadline = System.currentTimeMillis() + TIMEOUT_MILLIS;
    while (true) {
      try {
        return question.get();
      } catch (UnknownTopicOrPartitionException e) {
        if (System.currentTimeMillis() > deadline) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      }
    }
  }

  /** Whether the brokers can list open transactions, which Kafka can from 3.0 on. */
  public boolean canListTransactions() {
    try {
      var open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
      get(admin.listTransactions(open).all());
      return true;
    } catch (KafkaException e) {
      if (ExceptionUtils.indexOfType(e, UnsupportedVersionException.class) >= 0) {
        return false;
      }
      // One broker of several may be down. If the refusal lasts, the sinks report it.
      LOG.debug("Cannot list transactions", e);
      return true;
    }
  }

  /** The broker's transaction.max.timeout.ms, or null if the broker does not show it. */
  public @Nullable Duration longestTransaction() {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
    String millis = facts.setting(resource, "transaction.max.timeout.ms");
    if (millis == null) {
      LOG.warn("The broker does not show transaction.max.timeout.ms, so the timeout is unchecked");
      return null;
    }
    return Duration.ofMillis(Long.parseLong(millis));
  }

  /** A prepared topic's setting, unless the broker does not show it. */
  public Optional<String> setting(String topic, String name) {
    return onceKnown(() -> Optional.ofNullable(facts.setting(topic, name)));
  }

  private ServiceException failure(String action, KafkaException cause) {
    return new ServiceException(
        "cannot %s on Kafka at %s: %s".formatted(action, servers, Texts.firstLine(cause)));
  }

  /** Refuses a topic that does not exist. The advice ends the message. */
  public static void requireTopic(KafkaAccess kafka, String topic, String advice) {
    try (BrokerChecks brokers = new BrokerChecks(kafka)) {
      if (!brokers.exists(topic)) {
        throw new UnusableInputException("there is no topic " + Texts.quote(topic) + advice);
      }
    }
  }

  @Override
  public void close() {
    facts.close();
  }
}
