package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.flink.FlinkVersion;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds the live job to a cluster's environment. This happens in the {@code flink} command, or on
 * the JobManager: in application mode, and for a jar that is run over REST.
 */
public final class ClusterJob {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterJob.class);
  private static final Duration BETWEEN_TRIES = Duration.ofSeconds(5);

  private final LiveOptions options;
  private final StreamExecutionEnvironment env;
  private final Configuration cluster;
  private final boolean onJobManager;

  public ClusterJob(LiveOptions options, StreamExecutionEnvironment env) {
    this.options = options;
    this.env = env;
    this.cluster = Configuration.fromMap(env.getConfiguration().toMap());
    this.onJobManager = "embedded".equals(cluster.get(DeploymentOptions.TARGET));
  }

  /**
   * Defines the job on a thread of its own. Avro leaves a ThreadLocal behind, which on one of a
   * JobManager's threads would keep the job's class loader for ever.
   */
  public void define() throws Exception {
    FutureTask<Void> task =
        new FutureTask<>(
            () -> {
              defineOnThisThread();
              return null;
            });
    new Thread(task, "admatch job definition").start();
    try {
      task.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Exception cause ? cause : e;
    } finally {
      task.cancel(/* mayInterruptIfRunning= */ true);
    }
  }

  private void defineOnThisThread() throws InterruptedException {
    FlinkVersions.warningFor(FlinkVersion.current().toString()).ifPresent(this::warn);
    LiveJob job = new LiveJob(options, cluster);
    job.notes().forEach(this::warn);
    env.configure(job.settings());
    withKafka(
        () -> {
          job.prepareKafka().forEach(this::warn);
          job.build(env, true);
        });
    // On a JobManager, Flink may restore state that the configuration does not name.
    if (!onJobManager && !cluster.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      warn(job.checkStartWithoutState());
    }
  }

  /**
   * With high availability, {@code main} runs again at every failover of the JobManager. If it
   * failed then, Flink would end the application, and from 2.3 on forget where its state is. So
   * this method waits there for as long as Kafka cannot be used.
   */
  private void withKafka(Runnable work) throws InterruptedException {
    boolean mayBeRecovering =
        onJobManager
            && !isUploadedJar()
            && !"none".equalsIgnoreCase(cluster.get(HighAvailabilityOptions.HA_MODE));
    while (true) {
      try {
        work.run();
        return;
      } catch (ServiceException | KafkaException e) {
        if (!mayBeRecovering) {
          throw e;
        }
        LOG.warn("Waiting for Kafka before the job starts or recovers: {}", Texts.firstLine(e));
        Thread.sleep(BETWEEN_TRIES.toMillis());
      }
    }
  }

  /**
   * A jar that is run over REST must not wait for Kafka. Its caller would time out and try again,
   * and each of the tries would start a job when Kafka is back.
   */
  private boolean isUploadedJar() {
    return cluster.getOptional(PipelineOptions.JARS).orElse(List.of()).stream()
        .anyMatch(jar -> jar.contains("/flink-web-upload/"));
  }

  /** Shows a warning to whoever started the job. */
  public void warn(String warning) {
    LOG.warn(warning);
    if (!onJobManager) {
      // The flink command writes its log only to a file.
      System.err.println(warning);
    }
  }
}
