package io.admatch.rig;

import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** One broker of a Kafka before 4.0, on loopback, with the ZooKeeper that it needs. */
public final class EarlierKafka implements AutoCloseable {
  private final String address = "127.0.0.1:" + Cluster.freePort();
  private final ZooKeeper zooKeeper;
  private final Child broker;

  public EarlierKafka(Path folder, String version) throws Exception {
    String classPath = Build.classPathOf("kafka", folder, "-Dkafka.version=" + version);
    zooKeeper = new ZooKeeper(folder);
    Path settings =
        Files.writeString(
            folder.resolve("broker.properties"),
            """
            listeners=PLAINTEXT://%s
            zookeeper.connect=%s
            log.dirs=kafka
            log.retention.ms=-1
            num.partitions=4
            offsets.topic.num.partitions=1
            offsets.topic.replication.factor=1
            transaction.state.log.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            """
                .formatted(address, zooKeeper.address()));
    broker = Child.smallJvm(folder, classPath, "kafka.Kafka", settings);
    try {
      new BrokerChecks(access(), Child.PATIENCE).close();
    } catch (RuntimeException e) {
      close();
      throw new AssertionError(broker.output(), e);
    }
  }

  public KafkaAccess access() {
    return new KafkaAccess(address, Map.of());
  }

  @Override
  public void close() {
    broker.kill();
    zooKeeper.close();
  }
}
