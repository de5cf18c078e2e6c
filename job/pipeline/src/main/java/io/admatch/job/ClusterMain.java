package io.admatch.job;

import io.admatch.pipeline.internal.live.ClusterJob;
import io.admatch.pipeline.internal.live.ClusterSettings;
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
    description = {
      "Allocates the impressions on a Kafka topic to orders, as a job on a Flink cluster.",
      "An option such as --confirm-within can also come from the environment, as ADMATCH_CONFIRM_WITHIN, or from Flink's configuration, as admatch.confirm-within. Flags win."
    })
public final class ClusterMain {
  @Mixin private LiveOptions options = new LiveOptions();

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  private boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  private boolean version;

  private ClusterMain() {}

  public static void main(String... arguments) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    ClusterSettings settings = new ClusterSettings(env.getConfiguration().toMap(), System.getenv());
    ClusterMain main = Parsers.parse(new ClusterMain(), settings.mergedWith(arguments));
    if (main.help) {
      Parsers.of(main).usage(System.out);
      return;
    }
    if (main.version) {
      Parsers.of(main).printVersionHelp(System.out);
      return;
    }
    main.options.kafka.addProperties(settings.kafkaProperties());
    ClusterJob job = new ClusterJob(main.options, env);
    settings.warnings().forEach(job::warn);
    job.define();
    env.execute("admatch");
  }
}
