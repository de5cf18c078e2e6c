package io.admatch.cli.internal.run;

import io.admatch.cli.internal.terminal.Failures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.allocate.Counters;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.replay.internal.LocalCluster;
import io.admatch.replay.internal.LocalFlink;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FlinkException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the live job on in-process Flink: resumes it, watches it, and stops it with a savepoint. */
public final class LiveRun {
  private static final Logger LOG = LoggerFactory.getLogger(LiveRun.class);
  private static final long POLL_MILLIS = 100;

  private final LiveOptions options;
  private final PrintWriter notices;

  public LiveRun(LiveOptions options, PrintWriter notices) {
    this.options = options;
    this.notices = notices;
  }

  /** The Flink settings that {@code run} uses in place of a cluster's configuration file. */
  public static Configuration clusterSettings() {
    return LocalFlink.defaults()
        .set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true)
        .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM)
        // Flink restarts the job without end, and the RestartLimit says when to give up.
        .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
            Duration.ofSeconds(10));
  }

  /**
   * Runs until a stop is requested or, with {@code --until-end}, until the end of the topic.
   *
   * @param expectedImpressions the total for the progress bar, or {@link ProgressDisplay#UNKNOWN}
   */
  public RunCounters run(BooleanSupplier stopRequested, long expectedImpressions) throws Exception {
    String folderName = options.delivery.checkpointDir();
    if (folderName == null) {
      throw new UnusableInputException(
          "--checkpoint-dir is required: run resumes from checkpoints");
    }
    Configuration settings = clusterSettings();
    LiveJob job = new LiveJob(options, settings);
    settings.addAll(job.settings());
    try (CheckpointFolder folder = new CheckpointFolder(folderName)) {
      job.notes().forEach(notices::println);
      job.prepareKafka().forEach(notices::println);
      Optional<Path> latest = folder.latest();
      if (latest.isPresent()) {
        notices.println("Resuming from " + latest.get());
        settings.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + latest.get());
        // A file that replaces the advertisers topic leaves that source's offsets unclaimed.
        settings.set(
            StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, options.advertisersFile != null);
      } else {
        notices.println(job.checkStartWithoutState());
      }
      return start(job, settings, folder, stopRequested, expectedImpressions);
    }
  }

  private RunCounters start(
      LiveJob job,
      Configuration settings,
      CheckpointFolder folder,
      BooleanSupplier stopRequested,
      long expectedImpressions)
      throws Exception {
    JobWatch jobMetrics = new JobWatch(settings);
    try (LocalCluster cluster = new LocalCluster(settings)) {
      StreamExecutionEnvironment env = LocalFlink.environment(settings);
      job.build(env, false);
      JobClient client = cluster.submit(env, "admatch");
      notices.println(
          options.untilEnd ? "Running to the topic's end" : "Running. Ctrl-C stops it.");
      try (ProgressDisplay progress = new ProgressDisplay("Deciding", expectedImpressions);
          KafkaWatch kafka =
              new KafkaWatch(options.kafka.access(), options.kafka.topics().all(), notices)) {
        return watch(cluster, client, jobMetrics, kafka, folder, stopRequested, progress);
      }
    }
  }

  private RunCounters watch(
      LocalCluster cluster,
      JobClient client,
      JobWatch jobMetrics,
      KafkaWatch kafka,
      CheckpointFolder folder,
      BooleanSupplier stopRequested,
      ProgressDisplay progress)
      throws Exception {
    CompletableFuture<JobExecutionResult> result = client.getJobExecutionResult();
    RestartLimit restarts = new RestartLimit();
    JobStatus previousStatus = JobStatus.INITIALIZING;
    while (!hasEnded(result)) {
      try {
        JobStatus status = client.getJobStatus().get();
        if (status == JobStatus.RESTARTING && previousStatus != status) {
          Throwable cause = Failures.causeToReport(cluster.lastFailure(client));
          if (!restarts.allowsRestart(Instant.now(), kafka.lastSeenDown())) {
            cancel(client, result);
            throw new FlinkException("the job keeps failing", cause);
          }
          notices.println(
              kafka.isDown()
                  ? "The job restarts from its last checkpoint, and goes on waiting for Kafka."
                  : "The job failed and is restarting: " + Failures.describe(cause));
        }
        previousStatus = status;
        boolean stopping = stopRequested.getAsBoolean();
        progress.stepTo(
            jobMetrics.total(Counters.IMPRESSIONS) + jobMetrics.total(Counters.REJECTIONS));
        if ((stopping || jobMetrics.hasReachedTheEnd())
            // Without Kafka, a savepoint would only wait for its timeout.
            && (kafka.isDown() || !stopWithSavepoint(client, folder, result))
            && stopping) {
          RunCounters totals = new RunCounters(client.getAccumulators().get());
          notices.println(
              "Stopping without a savepoint. What was decided since the last checkpoint is not committed, and will be decided again. Start again within the --transaction-timeout.");
          cancel(client, result);
          return totals;
        }
      } catch (ExecutionException | IllegalStateException clusterHasGone) {
        // In-process Flink shuts down with its job, whose result then says why.
        LOG.debug("The job cannot be asked for its status", clusterHasGone);
      }
    }
    return new RunCounters(result.get().getAllAccumulatorResults());
  }

  private static void cancel(JobClient client, CompletableFuture<?> result)
      throws ExecutionException, InterruptedException {
    client.cancel().get();
    result.handle((done, cancelled) -> done).get();
  }

  /**
   * Stops the job with a savepoint, and returns false if that failed and the job still runs. The
   * savepoint commits the open transactions, which would otherwise block readers.
   */
  private static boolean stopWithSavepoint(
      JobClient client, CheckpointFolder folder, CompletableFuture<?> result)
      throws InterruptedException {
    var savepoint = client.stopWithSavepoint(false, folder.uri(), SavepointFormatType.CANONICAL);
    CompletableFuture.anyOf(savepoint, result).handle((done, failure) -> done).join();
    return hasEnded(result) || !savepoint.isCompletedExceptionally();
  }

  /** Waits one polling interval for the job to finish or fail, and returns whether it has. */
  private static boolean hasEnded(Future<?> result) throws InterruptedException {
    try {
      result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return result.isDone();
    }
  }
}
