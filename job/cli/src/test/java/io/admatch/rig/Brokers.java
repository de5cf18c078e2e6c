package io.admatch.rig;

import static org.awaitility.Awaitility.await;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.server.common.MetadataVersion;

/** Three brokers in processes of their own, which keep three copies of everything. */
public final class Brokers implements AutoCloseable {
  private final Path folder;
  private final List<String> addresses = new ArrayList<>();
  private final Child[] nodes = new Child[3];

  public Brokers(Path folder) throws IOException {
    this.folder = folder;
    List<String> voters = new ArrayList<>();
    for (int node = 0; node < nodes.length; node++) {
      addresses.add("127.0.0.1:" + Cluster.freePort());
      voters.add(node + "@127.0.0.1:" + Cluster.freePort());
    }
    for (int node = 0; node < nodes.length; node++) {
      Files.writeString(
          folder.resolve(node + ".properties"),
          """
  process.roles=broker,controller
  node.id=%d
  log.dirs=%s
  listeners=PLAINTEXT://%s,CONTROLLER://%s
  controller.listener.names=CONTROLLER
  controller.quorum.voters=%s
  default.replication.factor=3
  min.insync.replicas=2
  num.partitions=4
  offsets.topic.num.partitions=2
  transaction.state.log.num.partitions=2
  log.retention.ms=-1
  log.cleaner.dedupe.buffer.size=16000000
  """
              .formatted(
                  node,
                  folder.resolve("broker-" + node),
                  addresses.get(node),
                  voters.get(node).substring(2),
                  String.join(",", voters)));
      start(node);
    }
  }

  public KafkaAccess access() {
    return new KafkaAccess(String.join(",", addresses), Map.of());
  }

  public void start(int node) throws IOException {
    nodes[node] =
        Child.smallJvm(
            folder,
            System.getProperty("java.class.path"),
            Brokers.class.getName(),
            folder.resolve(node + ".properties"));
  }

  public void kill(int node) {
    nodes[node].kill();
  }

  /** Waits until every broker serves, and has caught up. */
  public void awaitHealthy() throws Exception {
    for (Child node : nodes) {
      node.awaitOutput("serving");
    }
    try (Admin admin = access().admin()) {
      await()
          .atMost(Child.PATIENCE)
          .ignoreExceptions()
          .until(
              () ->
                  admin
                      .describeTopics(
                          admin
                              .listTopics(new ListTopicsOptions().listInternal(true))
                              .names()
                              .get())
                      .allTopicNames()
                      .get()
                      .values()
                      .stream()
                      .flatMap(topic -> topic.partitions().stream())
                      .allMatch(partition -> partition.isr().size() == nodes.length));
    }
  }

  @Override
  public void close() {
    Stream.of(nodes).forEach(Child::kill);
  }

  /** Runs one broker from a properties file. */
  public static void main(String... arguments) throws Exception {
    Properties settings = org.apache.kafka.common.utils.Utils.loadProps(arguments[0]);
    String logs = settings.getProperty("log.dirs");
    if (!Files.exists(Path.of(logs))) {
      new org.apache.kafka.metadata.storage.Formatter()
          .setNodeId(Integer.parseInt(settings.getProperty("node.id")))
          .setClusterId(new Uuid(1, 2).toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .setDirectories(List.of(logs))
          .setMetadataLogDirectory(logs)
          .run();
    }
    KafkaRaftServer server =
        new KafkaRaftServer(
            new KafkaConfig(settings, false), org.apache.kafka.common.utils.Time.SYSTEM);
    server.startup();
    System.out.println("serving");
    server.awaitShutdown();
  }
}
