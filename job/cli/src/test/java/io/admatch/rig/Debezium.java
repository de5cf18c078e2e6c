package io.admatch.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debezium's embedded engine in a JVM of its own, copying tables to roster topics. */
public final class Debezium implements AutoCloseable {
  private static final Path PROJECT = Build.ROOT.resolve("job/cli/src/test/debezium");
  private static String classPath;

  private final Child engines;

  /**
   * One table's way to one topic.
   *
   * @param settings more lines for the connector's properties
   */
  public record Connector(String table, Deployment deployment, boolean schemas, String settings) {
    private String name() {
      return deployment.topics.advertisers().replace('.', '_');
    }
  }

  /** Returns once every connector has copied its table and follows the changes. */
  public Debezium(Path folder, Postgres postgres, List<Connector> connectors) throws Exception {
    List<Path> files = new ArrayList<>();
    for (Connector connector : connectors) {
      files.add(write(folder, postgres, connector));
    }
    engines = Child.smallJvm(folder, classPath(folder), PROJECT.resolve("Engine.java"), files);
    try {
      for (Connector connector : connectors) {
        String streaming =
            "SELECT active FROM pg_replication_slots JOIN pg_stat_replication ON pid = active_pid"
                + " WHERE state = 'streaming' AND slot_name = '%s'".formatted(connector.name());
        Deployment.eventually(
            () -> {
              assertThat(engines.output()).doesNotContain("Exception");
              return postgres.sql(streaming);
            },
            "t"::equals);
      }
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  private static Path write(Path folder, Postgres postgres, Connector connector)
      throws IOException {
    return Files.writeString(
        folder.resolve(connector.name() + ".properties"),
        """
  name=%1$s
  topic.prefix=%1$s
  slot.name=%1$s
  publication.name=%1$s
  connector.class=io.debezium.connector.postgresql.PostgresConnector
  plugin.name=pgoutput
  offset.storage=org.apache.kafka.connect.storage.MemoryOffsetBackingStore
  poll.interval.ms=50
  database.hostname=127.0.0.1
  database.port=%2$d
  database.user=%3$s
  database.dbname=postgres
  table.include.list=public.%4$s
  message.key.columns=public.%4$s:segment,advertiser
  converter.schemas.enable=%5$s
  roster.servers=%6$s
  roster.topic=%7$s
  %8$s
  """
            .formatted(
                connector.name(),
                postgres.port,
                Postgres.USER,
                connector.table(),
                connector.schemas(),
                connector.deployment().kafka.servers(),
                connector.deployment().topics.advertisers(),
                connector.settings()));
  }

  private static synchronized String classPath(Path folder) throws Exception {
    if (classPath == null) {
      classPath = Build.classPathOf("debezium", folder);
    }
    return classPath;
  }

  @Override
  public void close() {
    engines.kill();
  }
}
