package io.admatch.replay.internal;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.values.Texts;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FlinkException;
import org.apache.flink.util.Reference;
import org.jspecify.annotations.Nullable;

/**
 * A Flink MiniCluster for one job. It starts in the background, so that its caller can work
 * meanwhile, and shuts down when the job ends. Closing waits for the shutdown, and deletes Flink's
 * temporary files.
 */
public final class LocalCluster implements Closeable {
  /**
   * Flink's RPC system, which every cluster of this process shares. Loading it unpacks a jar of 20
   * MB and loads its classes afresh, which takes most of the time of a small replay.
   */
  private static volatile @Nullable RpcSystem sharedRpc;

  private final ScratchFolder scratch = new ScratchFolder();
  private final MiniCluster cluster;
  private final FutureTask<Boolean> started = new FutureTask<>(this::start);

  public LocalCluster(Configuration settings) {
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(
                    LocalFlink.withNetworkMemory(settings)
                        .set(CoreOptions.TMP_DIRS, scratch.folder().toString())
                        .set(WebOptions.TMP_DIR, scratch.folder().toString()))
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(settings.get(CoreOptions.DEFAULT_PARALLELISM))
                .build(),
            () -> Reference.borrowed(requireNonNull(sharedRpc)));
    new Thread(started, "admatch Flink start").start();
  }

  private boolean start() throws Exception {
    loadRpcSystem();
    cluster.start();
    return true;
  }

  private static synchronized void loadRpcSystem() throws FileSystemException {
    if (sharedRpc != null) {
      return;
    }
    // This folder is never closed, and so is deleted when the process ends.
    String folder = new ScratchFolder().folder().toString();
    try {
      sharedRpc = RpcSystem.load(new Configuration().set(CoreOptions.TMP_DIRS, folder));
    } catch (RuntimeException e) {
      // If the disk is full, Flink's error does not name the folder.
      Throwable root = ExceptionUtils.getRootCause(e);
      if (root.getClass() == IOException.class) {
        throw new FileSystemException(folder, null, Texts.firstLine(root));
      }
      throw e;
    }
  }

  public JobClient submit(StreamExecutionEnvironment env, String name) throws Exception {
    var graph = env.getStreamGraph();
    graph.setJobName(name);
    var job = graph.getJobGraph();
    started.get();
    return new MiniClusterJobClient(
        cluster.submitJob(job).get().getJobID(),
        cluster,
        LocalCluster.class.getClassLoader(),
        MiniClusterJobClient.JobFinalizationBehavior.SHUTDOWN_CLUSTER);
  }

  /** The failure that caused the job's latest restart. */
  public Throwable lastFailure(JobClient job) throws ExecutionException, InterruptedException {
    ErrorInfo failure = cluster.getArchivedExecutionGraph(job.getJobID()).get().getFailureInfo();
    return failure == null ? new FlinkException("Flink gives no cause") : failure.getException();
  }

  @Override
  public void close() throws IOException {
    try (scratch) {
      started.get();
      cluster.closeAsync().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IOException("in-process Flink did not start and stop cleanly", e);
    }
  }
}
