package io.admatch.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A ZooKeeper server on loopback, in a process of its own, for Flink's high availability. */
public final class ZooKeeper implements AutoCloseable {
  private final Path folder;
  private final int port = Cluster.freePort();
  private final String classPath;
  private Child server;

  public ZooKeeper(Path folder) throws Exception {
    this.folder = folder;
    this.classPath = Build.classPathOf("zookeeper", folder);
    Files.writeString(
        folder.resolve("zoo.cfg"),
        """
        dataDir=%s
        clientPortAddress=127.0.0.1
        clientPort=%d
        admin.enableServer=false
        """
            .formatted(folder.resolve("zookeeper"), port));
    start();
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  /** Starts the server again after {@link #close}, with the data that it had. */
  public void start() throws IOException {
    server =
        Child.smallJvm(
            folder, classPath, "org.apache.zookeeper.server.ZooKeeperServerMain", "zoo.cfg");
  }

  @Override
  public void close() {
    server.kill();
  }
}
