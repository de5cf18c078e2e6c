package io.admatch.job;

import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.options.LiveOptions;
import io.admatch.pipeline.internal.options.Parsers;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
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
    job.prepareKafka().forEach(warn);
    // On a JobManager, Flink may restore state that the configuration does not name.
    if (!onJobManager && !cluster.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      warn.accept(job.checkStartWithoutState());
    }
    env.configure(job.settings());
    job.build(env, true);
    env.execute("admatch");
  }
}
