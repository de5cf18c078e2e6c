package io.admatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.admatch.job.ClusterMain;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All that can be checked of docker/ and deploy/ without a container engine. */
@Tag("extended")
class DeployFilesIT {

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
            .map(a -> a.replace("/opt/admatch/", Build.ROOT.resolve("deploy") + "/"))
            .toArray(String[]::new);
    Map<String, String> settings = new HashMap<>();
    flinkSettings.forEachEntry((name, value) -> settings.put(name, value.asText()));
    LiveJob job =
        new LiveJob(Parsers.parse(new LiveOptions(), local), Configuration.fromMap(settings));
    assertThat(job.sinks().decisions()).isInstanceOf(SupportsCommitter.class);
    assertThat(job.notes()).isEmpty();
    // Flink takes --config for its own option if it is the job's first argument.
    assertThat(arguments.subList(1, arguments.size()))
        .contains("--config=/opt/admatch/publisher.properties");
    assertThat(Build.ROOT.resolve("docker/Dockerfile"))
        .content()
        .contains("deploy/publisher.properties /opt/admatch/");
  }

  @Test
  void theJobAcceptsTheArgumentsOfTheFlinkDeployment() throws IOException {
    JsonNode spec = read("deploy/flink-deployment.yaml").get("spec");
    assertThat(spec.at("/job/entryClass").asText()).isEqualTo(ClusterMain.class.getName());
    assertThat(Build.ROOT.resolve("docker/Dockerfile"))
        .content()
        .contains(spec.at("/job/jarURI").asText().replace("local://", ""));
    // The released operators' CRDs know "resource", and refuse the "resources" of a pod.
    assertThat(List.of(spec.get("jobManager"), spec.get("taskManager")))
        .allMatch(process -> process.has("resource") && !process.has("resources"));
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
    assertThat(Ran.admatch("feed", "--help").succeeded().out())
        .contains(
            strings(compose.at("/services/traffic/command")).stream()
                .map(flag -> flag.replaceFirst("=.*", "="))
                .toList());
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
        .containsSubsequence("SUCCESS: 15 rules", "SUCCESS: 21 rules");
  }

  @Test
  void theAlertsOnCommitsFireAndClear() throws Exception {
    Path cases = Path.of("src/test/resources/alert-cases.yaml").toAbsolutePath();

    Ran test = Child.of(folder, Build.tool("promtool"), "test", "rules", cases).finish();

    assertThat(test.succeeded().out()).contains("SUCCESS");
  }

  /** The reporter listens on every interface, so it runs where there is only loopback. */
  @Test
  void prometheusShowsEveryMetricThatIsNamedAndOursAreRight() throws Exception {
    Path isolate = Build.tool("unshare");
    List<Object> java =
        List.of(
            Child.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            ScrapedJob.class.getName(),
            folder);
    Ran probe = Child.of(folder, isolate, "--map-root-user", "--net", "true").finish();
    Assumptions.assumeTrue(
        probe.status() == 0, "this machine allows no network namespace: " + probe.err());
    String scraped =
        Child.of(
                folder,
                isolate,
                "--map-root-user",
                "--net",
                "sh",
                "-c",
                "\"$0\" link set lo up && exec \"$@\"",
                Build.tool("ip"),
                java)
            .finish()
            .succeeded()
            .out();

    assertThat(
            Stream.of(
                    "impressions",
                    "assignments",
                    "disposals",
                    "reason_passes",
                    "reason_rejections",
                    "openInstances",
                    "lostCommits",
                    "value",
                    "optimum",
                    "exchangeValue",
                    "exchangeOnly")
                .mapToDouble(name -> sum(scraped, name))
                .toArray())
        .containsExactly(
            new double[] {14, 8, 4, 6, 1, 1, 0, 0.659, 0.702, 0.002, 0.002}, within(1e-9));
    String files =
        Files.readString(Build.ROOT.resolve("deploy/alerts.yaml"))
            + Files.readString(Build.ROOT.resolve("deploy/dashboard.json"));
    assertThat(Pattern.compile("flink_\\w+").matcher(files).results().map(MatchResult::group))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(scraped).contains("\n" + name + "{"));
    assertThat(scraped)
        .contains("job_name=\"admatch\"")
        .containsPattern("operator_name=\"validate.advertisers\"")
        .doesNotContain("sports");
  }

  private static double sum(String scraped, String name) {
    return scraped
        .lines()
        .filter(
            line -> line.startsWith("flink_taskmanager_job_task_operator_admatch_" + name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  @Test
  void createTopicsRunsAgainstABroker() throws Exception {
    KafkaAccess kafka = Deployment.onSharedBroker().kafka;
    Path tool =
        Files.writeString(
            folder.resolve("kafka-topics.sh"),
            "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 org.apache.kafka.tools.TopicCommand \"$@\"\n");
    assertThat(tool.toFile().setExecutable(true)).isTrue();
    Map<String, String> environment =
        Map.of(
            "KAFKA_TOPICS",
            tool.toString(),
            "JAVA",
            Child.JAVA.toString(),
            "CLASSPATH",
            System.getProperty("java.class.path"),
            "REPLICAS",
            "1",
            "PARTITIONS",
            "3");
    new Child(
            folder,
            environment,
            Build.ROOT.resolve("deploy/create-topics.sh"),
            "--bootstrap-server",
            kafka.servers())
        .finish()
        .succeeded();
    try (TopicFacts facts = new TopicFacts(kafka, Child.PATIENCE)) {
      assertThat(Topics.DEFAULT.all())
          .map(
              topic ->
                  facts.layoutOf(topic).partitions().size()
                      + " "
                      + facts.setting(topic, "cleanup.policy"))
          .containsExactly("3 delete", "1 compact", "3 delete", "3 delete", "1 delete");
    }
  }
}
