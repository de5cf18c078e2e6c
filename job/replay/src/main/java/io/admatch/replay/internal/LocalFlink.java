package io.admatch.replay.internal;

import java.time.Duration;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The settings and the execution environment for running Flink inside this process. */
public final class LocalFlink {
  private static final String LOOPBACK = "127.0.0.1";

  private LocalFlink() {}

  /**
   * The settings that take the place of a cluster's configuration file. Flink listens on loopback
   * only.
   */
  public static Configuration defaults() {
    return new Configuration()
        .set(RestOptions.ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_PORT, "0")
        .set(JobManagerOptions.ADDRESS, LOOPBACK)
        .set(JobManagerOptions.BIND_HOST, LOOPBACK)
        .set(TaskManagerOptions.HOST, LOOPBACK)
        .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
        .set(WebOptions.SUBMIT_ENABLE, false)
        .set(CoreOptions.DEFAULT_PARALLELISM, 1)
        .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofHours(1));
  }

  public static StreamExecutionEnvironment environment(Configuration settings) {
    return StreamExecutionEnvironment.createLocalEnvironment(withNetworkMemory(settings));
  }

  static Configuration withNetworkMemory(Configuration settings) {
    // Every pair of subtasks needs buffers of its own, for each of two sources.
    long parallelism = settings.get(CoreOptions.DEFAULT_PARALLELISM);
    MemorySize network =
        MemorySize.ofMebiBytes(8 + 4 * parallelism + parallelism * parallelism / 4);
    return new Configuration(settings)
        .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
        .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network);
  }
}
