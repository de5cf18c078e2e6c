package io.admatch.job;

import io.admatch.pipeline.internal.live.ClusterJob;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.pipeline.internal.live.Version;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The cluster jar's entry point, for {@code flink run} and application mode. */
@Command(
    name = "admatch-job.jar",
    versionProvider = Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Allocates impressions from Kafka. Flink's configuration sets what is left out.")
public final class ClusterMain {
  @Mixin private LiveOptions options = new LiveOptions();

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  private boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  private boolean version;

  private ClusterMain() {}

  public static void main(String... arguments) throws Exception {
    ClusterMain main = Parsers.parse(new ClusterMain(), arguments);
    if (main.help) {
      Parsers.of(main).usage(System.out);
      return;
    }
    if (main.version) {
      Parsers.of(main).printVersionHelp(System.out);
      return;
    }
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    new ClusterJob(main.options, env).define();
    env.execute("admatch");
  }
}
