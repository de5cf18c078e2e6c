package io.admatch.pipeline.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.lineage.LineageGraph;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveJobSettingsTest {
  @TempDir Path folder;

  private static LiveOptions options(String flags) {
    return Parsers.parse(
        new LiveOptions(), ("--bootstrap-servers=127.0.0.1:1 " + flags).split(" +"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --checkpoint-interval=0                           | exactly-once needs checkpoints
          --checkpoint-interval=1m --transaction-timeout=9s | --transaction-timeout (9 s) must be above
          --period=7h                                       | --period must divide a day
          --period=1                                        | '1' is not a duration
          --window=0s                                       | --window must be above 0
          --base=2                                          | --base must be at least e
          --parallelism=0                                   | --parallelism must be from 1
          --start-from=monday                               | --start-from must be
          --field=wieght=3                                  | 'wieght' is not one of
          --time-format=bad{                                | --time-format is not
          --metrics-topic=decisions                         | named for two purposes
          --output-format=openrtb                           | --output-format must be
          --impressions-format=confluent                    | needs --schema-registry
          --output-format=confluent --schema-registry=http://u:pw@h | credentials go in
          """)
  void refusesByName(String flags, String message) {
    assertThatThrownBy(
            () -> new LiveJob(options("--checkpoint-dir=x " + flags), new Configuration()))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("u:pw");
  }

  @Test
  void exactlyOnceNeedsDurableExactlyOnceCheckpoints() {
    assertThatThrownBy(() -> new LiveJob(options(""), new Configuration()))
        .hasMessageContaining("--checkpoint-dir");
    Configuration cluster =
        Configuration.fromMap(Map.of("execution.checkpointing.mode", "AT_LEAST_ONCE"));
    assertThatThrownBy(() -> new LiveJob(options("--checkpoint-dir=x"), cluster))
        .hasMessageContaining("execution.checkpointing.mode");
  }

  @Test
  void whatTheUserLeavesOutIsTheClusters() {
    Configuration cluster =
        Configuration.fromMap(
            Map.of(
                "execution.checkpointing.dir",
                "s3://x",
                "execution.checkpointing.interval",
                "1 min"));
    Configuration settings = new LiveJob(options(""), cluster).settings();
    assertThat(settings.get(CheckpointingOptions.CHECKPOINTING_INTERVAL)).hasMinutes(1);
    assertThat(settings.keySet())
        .doesNotContain("parallelism.default", "state.backend.type", "execution.checkpointing.dir");
  }

  @Test
  void snapshotsAreCompressedUnlessTheClusterSaysOtherwise() {
    LiveOptions options = options("--checkpoint-dir=x");
    Configuration cluster = new Configuration();
    assertThat(new LiveJob(options, cluster).settings().get(ExecutionOptions.SNAPSHOT_COMPRESSION))
        .isTrue();

    cluster.set(ExecutionOptions.SNAPSHOT_COMPRESSION, false);
    assertThat(
            new LiveJob(options, cluster)
                .settings()
                .contains(ExecutionOptions.SNAPSHOT_COMPRESSION))
        .isFalse();
  }

  @Test
  void checkpointsOutliveACancelUnlessTheClusterSaysOtherwise() {
    var retention = CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION;
    LiveOptions options = options("--checkpoint-dir=x");
    Configuration cluster = new Configuration();
    assertThat(new LiveJob(options, cluster).settings().get(retention))
        .isEqualTo(ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);

    cluster.set(retention, ExternalizedCheckpointRetention.NO_EXTERNALIZED_CHECKPOINTS);
    assertThat(new LiveJob(options, cluster).settings().contains(retention)).isFalse();
  }

  @Test
  void lineageNamesAllTopicsAndNoSecret() throws IOException {
    Path secrets = Files.writeString(folder.resolve("kafka.properties"), "ssl.key.password=s3cret");
    LiveJob job =
        new LiveJob(
            options("--checkpoint-dir=x --kafka-properties=" + secrets), new Configuration());
    var env = StreamExecutionEnvironment.getExecutionEnvironment(job.settings());
    job.build(env, true);

    LineageGraph lineage = env.getStreamGraph().getLineageGraph();

    assertThat(facetsOf(lineage.sources()))
        .flatMap(facet -> facet.getTopicIdentifier().getTopics())
        .containsExactly("impressions", "advertisers");
    assertThat(facetsOf(lineage.sinks()))
        .allSatisfy(
            facet -> assertThat(facet.getProperties()).containsOnlyKeys("bootstrap.servers"))
        .flatMap(facet -> facet.getTopicIdentifier().getTopics())
        .containsExactlyInAnyOrder("decisions", "metrics", "rejected");
  }

  private static List<KafkaDatasetFacet> facetsOf(List<? extends LineageVertex> vertices) {
    return vertices.stream()
        .flatMap(vertex -> vertex.datasets().stream())
        .map(dataset -> (KafkaDatasetFacet) dataset.facets().get("kafka"))
        .toList();
  }

  @Test
  void settingsComeFromAFileAndFlagsWin() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("job.properties"),
            "policy=greedy\nseed=1\nuntil-end=true\nno-passes=false\nfield.weight=pctr\nfield.id=a");
    LiveOptions options = options("--seed 2 --field id=b --config " + file);
    assertThat(options.job.rules(0, new InputOptions(), Duration.ZERO).strategy())
        .isEqualTo(new Strategy(Policy.GREEDY, 2));
    assertThat(List.of(options.untilEnd, options.job.emitsNoGain())).containsOnly(true);
    assertThat(options.input.mapping().fields()).isEqualTo(Map.of("weight", "pctr", "id", "b"));

    Files.writeString(file, "polcy=greedy");
    assertThatThrownBy(() -> options("--config " + file))
        .hasMessageEndingWith("unknown setting 'polcy'");
  }

  @Test
  void deploymentsWithOtherTopicsShareNoGroupOrTransaction() {
    LiveOptions one = options("");
    LiveOptions other = options("--decisions-topic=decisions-2");
    assertThat(other.group().id()).isNotEqualTo(one.group().id());
    assertThat(other.transactionalPrefix() + ":").doesNotStartWith(one.transactionalPrefix() + ":");
  }

  @Test
  void checkpointsTimeOutBeforeTransactionsDoOrTheUserIsWarned() {
    LiveJob defaults = new LiveJob(options("--checkpoint-dir=x"), new Configuration());
    assertThat(defaults.settings().get(CheckpointingOptions.CHECKPOINTING_TIMEOUT)).hasSeconds(294);
    assertThat(defaults.notes()).isEmpty();
    Configuration tolerant =
        Configuration.fromMap(Map.of("execution.checkpointing.tolerable-failed-checkpoints", "3"));
    assertThat(
            new LiveJob(options("--checkpoint-dir=x"), tolerant)
                .settings()
                .get(CheckpointingOptions.CHECKPOINTING_TIMEOUT))
        .hasSeconds(114);
    tolerant.set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofMinutes(2));
    assertThat(new LiveJob(options("--checkpoint-dir=x"), tolerant).notes())
        .singleElement()
        .asString()
        .contains("can lose output: (3 tolerated failures + 2) x (5 s interval + 2 min");
  }
}
