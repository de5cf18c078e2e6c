package io.admatch.deploy;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.admatch.cli.internal.traffic.Traffic;
import io.admatch.formats.internal.events.Input;
import io.admatch.job.ClusterMain;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.options.LiveOptions;
import io.admatch.pipeline.internal.options.Parsers;
import io.admatch.replay.internal.embedded.LocalFlink;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.testing.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All that can be checked of docker/ and deploy/ without a container engine. */
class DeployFilesIT {
  private static final String OURS = "flink_taskmanager_job_task_operator_admatch_";

  @TempDir Path folder;

  private static JsonNode read(String file) throws IOException {
    return new YAMLMapper().readTree(Build.ROOT.resolve(file).toFile());
  }

  private static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  /** Goes as far as the job does before it needs a network. */
  private void assertAccepted(List<String> arguments, JsonNode flinkSettings) throws IOException {
    Path secret = Files.writeString(folder.resolve("kafka.properties"), "");
    String[] local =
        arguments.stream()
            .map(a -> a.replace("/etc/admatch/kafka.properties", secret.toString()))
            .toArray(String[]::new);
    Map<String, String> settings = new HashMap<>();
    flinkSettings.forEachEntry((name, value) -> settings.put(name, value.asText()));
    LiveJob job =
        new LiveJob(Parsers.parse(new LiveOptions(), local), Configuration.fromMap(settings));
    assertThat(job.sinks().decisions()).isInstanceOf(KafkaSink.class);
  }

  @Test
  void theJobAcceptsTheArgumentsOfTheFlinkDeployment() throws IOException {
    JsonNode spec = read("deploy/flink-deployment.yaml").get("spec");
    assertThat(spec.at("/job/entryClass").asText()).isEqualTo(ClusterMain.class.getName());
    assertThat(Build.ROOT.resolve("docker/Dockerfile"))
        .content()
        .contains(spec.at("/job/jarURI").asText().replace("local://", ""));
    assertAccepted(strings(spec.at("/job/args")), spec.get("flinkConfiguration"));
  }

  @Test
  void theJobAndFeedAcceptTheArgumentsOfTheComposeStack() throws IOException {
    JsonNode compose = read("docker/compose.yaml");
    List<String> command = strings(compose.at("/services/jobmanager/command"));
    assertThat(command)
        .startsWith("standalone-job", "--job-classname", ClusterMain.class.getName());
    JsonNode settings =
        new YAMLMapper().readTree(compose.at("/x-flink/environment/FLINK_PROPERTIES").asText());
    assertAccepted(command.subList(3, command.size()), settings);
    Ran.admatch("feed", strings(compose.at("/services/traffic/command")), "--help").succeeded();
  }

  @Test
  void composeAcceptsTheStack() throws Exception {
    Ran config =
        Child.of(
                folder,
                Build.tool("docker-compose"),
                "-f",
                Build.ROOT.resolve("docker/compose.yaml"),
                "config")
            .finish();
    assertThat(config.succeeded().out()).contains("taskmanager:");
  }

  @Test
  void promtoolAcceptsTheAlertsAndTheDashboardsQueries() throws Exception {
    List<Map<String, String>> queries =
        read("deploy/dashboard.json").findValuesAsText("expr").stream()
            .map(
                query -> Map.of("record", "query", "expr", query.replace("$__rate_interval", "5m")))
            .toList();
    Path asRules = folder.resolve("dashboard.yaml");
    new YAMLMapper()
        .writeValue(
            asRules.toFile(),
            Map.of("groups", List.of(Map.of("name", "dashboard", "rules", queries))));
    Ran check =
        Child.of(
                folder,
                Build.tool("promtool"),
                "check",
                "rules",
                "--lint=none",
                Build.ROOT.resolve("deploy/alerts.yaml"),
                asRules)
            .finish();
    assertThat(check.succeeded().out())
        .containsSubsequence("SUCCESS: 8 rules", "SUCCESS: 13 rules");
  }

  @Test
  void everyMetricThatIsNamedExistsAndOursAreRight() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Ran.admatch(
            "feed",
            deployment.topicFlags(),
            "--advertisers",
            Example.copy("advertisers.csv", folder))
        .succeeded();
    deployment.feed(Example.impressions());
    deployment.feed(
        List.of(
            new Input.Arrival("bad", "sports", 0, -1),
            new Input.Arrival("next", "sports", Traffic.START + 600_000, 0)));
    Configuration settings = LocalFlink.defaults();
    settings.setString("metrics.reporter.names.factory.class", MetricNames.class.getName());
    LiveJob job =
        new LiveJob(
            Parsers.parse(new LiveOptions(), deployment.jobFlags(folder).toArray(String[]::new)),
            settings);
    settings.addAll(job.settings());
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    job.build(env, true);
    JobClient client = env.executeAsync();
    try {
      deployment.awaitDecided(13);
      assertThat(
              Stream.of(
                  "impressions",
                  "assignments",
                  "disposals",
                  "reason_passes",
                  "reason_rejections",
                  "openInstances"))
          .map(DeployFilesIT::sum)
          .containsExactly(13.0, 8.0, 4.0, 5.0, 1.0, 1.0);
      assertThat(sum("value")).isCloseTo(0.659, within(1e-9));
      assertThat(sum("optimum")).isCloseTo(0.7, within(1e-9));
    } finally {
      client.cancel().get();
      client.getJobExecutionResult().handle((result, cancelled) -> result).get();
    }

    String files =
        Files.readString(Build.ROOT.resolve("deploy/alerts.yaml"))
            + Files.readString(Build.ROOT.resolve("deploy/dashboard.json"));
    assertThat(Pattern.compile("flink_\\w+").matcher(files).results().map(MatchResult::group))
        .isNotEmpty()
        .isSubsetOf(MetricNames.SEEN.stream().map(MetricNames.Listed::name).collect(toSet()));
    assertThat(MetricNames.SEEN).noneMatch(listed -> listed.labels().containsValue("sports"));
  }

  private static double sum(String name) {
    return MetricNames.SEEN.stream()
        .filter(listed -> listed.name().equals(OURS + name))
        .map(
            listed ->
                listed.metric() instanceof Counter counter
                    ? counter.getCount()
                    : ((Gauge<?>) listed.metric()).getValue())
        .mapToDouble(value -> ((Number) value).doubleValue())
        .sum();
  }
}
