package io.admatch.job;

import io.admatch.formats.internal.text.Texts;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.options.LiveOptions;
import io.admatch.pipeline.internal.options.Parsers;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The cluster jar's entry point, for {@code flink run} and application mode. */
@Command(
    name = "admatch-job.jar",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Allocates impressions from Kafka. Flink's configuration sets what is left out.")
public final class ClusterMain {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterMain.class);

  private static final Duration BETWEEN_TRIES = Duration.ofSeconds(5);

  @Mixin private LiveOptions options = new LiveOptions();

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  private boolean help;

  private ClusterMain() {}

  public static void main(String... arguments) throws Exception {
    ClusterMain main = Parsers.parse(new ClusterMain(), arguments);
    if (main.help) {
      Parsers.of(main).usage(System.out);
      return;
    }
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    Configuration cluster = Configuration.fromMap(env.getConfiguration().toMap());
    boolean onJobManager = "embedded".equals(cluster.get(DeploymentOptions.TARGET));
    // The flink command shows its log only in a file, so its user also gets the warnings printed.
    Consumer<String> log = LOG::warn;
    Consumer<String> warn = onJobManager ? log : log.andThen(System.err::println);

    LiveJob job = new LiveJob(main.options, cluster);
    job.notes().forEach(warn);
    env.configure(job.settings());
    Runnable prepareAndBuild =
        () -> {
          job.prepareKafka().forEach(warn);
          job.build(env, true);
        };
    if (onJobManager && !"none".equalsIgnoreCase(cluster.get(HighAvailabilityOptions.HA_MODE))) {
      retryUntilKafkaServes(prepareAndBuild);
    } else {
      prepareAndBuild.run();
    }
    // On a JobManager, Flink may restore state that the configuration does not name.
    if (!onJobManager && !cluster.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      warn.accept(job.checkStartWithoutState());
    }
    env.execute("admatch");
  }

  /**
   * With high availability, {@code main} runs again at every failover of the JobManager. If it
   * failed then, Flink would end the application, and from 2.3 on forget where its state is.
   */
  private static void retryUntilKafkaServes(Runnable needsKafka) throws InterruptedException {
    while (true) {
      try {
        needsKafka.run();
        return;
      } catch (ServiceException | KafkaException e) {
        LOG.warn("Waiting for Kafka before the job starts or recovers: {}", Texts.firstLine(e));
        Thread.sleep(BETWEEN_TRIES.toMillis());
      }
    }
  }
}
