package io.admatch.rig;

import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.admatch.cli.internal.run.LiveRun;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.replay.internal.LocalCluster;
import io.admatch.replay.internal.LocalFlink;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job as the cluster jar builds it, in this JVM. Closing it is a kill: nothing more is saved.
 */
public final class Submitted implements AutoCloseable {
  private final LocalCluster cluster;
  private final File state;
  private final CompletableFuture<JobExecutionResult> result;
  private final JobClient client;

  /** Resumes from the folder's newest checkpoint or savepoint, if it has any. */
  public Submitted(Path state, Object... flags) throws Exception {
    this(new Configuration(), state, flags);
  }

  public Submitted(Configuration flink, Path state, Object... flags) throws Exception {
    this.state = state.toFile();
    Configuration settings =
        LiveRun.clusterSettings()
            .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.NO_CLAIM)
            .set(RestartStrategyOptions.RESTART_STRATEGY, "fixed-delay")
            .set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_ATTEMPTS, 20)
            .set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_DELAY, Duration.ofMillis(200));
    settings.addAll(flink);
    LiveJob job = new LiveJob(Ran.liveOptions(flags), settings);
    settings.addAll(job.settings());
    newestIn(this.state)
        .ifPresent(newest -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + newest));
    cluster = new LocalCluster(settings);
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    job.build(env, true);
    client = cluster.submit(env, "admatch");
    result = client.getJobExecutionResult();
  }

  /** With java.io, which does not mind that Flink deletes old checkpoints meanwhile. */
  private static Optional<File> newestIn(File folder) {
    File metadata = new File(folder, "_metadata");
    return metadata.exists()
        ? Optional.of(metadata)
        : Stream.of(requireNonNullElse(folder.listFiles(), new File[0]))
            .flatMap(child -> newestIn(child).stream())
            .max(Comparator.comparingLong(File::lastModified));
  }

  /** Waits until checkpoints that began after this call have completed. */
  public void awaitCheckpoints(int count) {
    for (int i = 0; i <= count; i++) {
      Optional<File> before = newestIn(state);
      await().atMost(Child.PATIENCE).until(() -> !newestIn(state).equals(before));
    }
  }

  /** Stops with a savepoint, as soon as the job is not in the middle of a restart. */
  public void stop() throws Exception {
    await()
        .atMost(Child.PATIENCE)
        .ignoreExceptions()
        .until(
            () -> {
              if (!result.isDone()) {
                client
                    .stopWithSavepoint(false, "file:" + state, SavepointFormatType.CANONICAL)
                    .get();
              }
              return result.isDone();
            });
    result.get();
  }

  /** Waits for the job to fail, and returns the messages of all causes. */
  public String awaitFailure() {
    return ExceptionUtils.getStackTrace(
        assertThrows(
            ExecutionException.class,
            () -> result.get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)));
  }

  /** Throws whatever the job has failed with. */
  public void checkAlive() throws Exception {
    if (result.isDone()) {
      throw new AssertionError("the job has ended: " + result.get());
    }
  }

  @Override
  public void close() throws IOException, ExecutionException, InterruptedException {
    try (cluster) {
      if (!result.isDone()) {
        client.cancel().get();
        result.handle((done, cancelled) -> done).get();
      }
    }
  }
}
