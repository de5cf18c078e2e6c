package io.admatch.cli.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real one-node Kafka that listens on loopback only. */
public final class LocalBroker implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final String address;

  /**
   * Starts the broker.
   *
   * @param port 0 for any free one
   * @param overrides broker settings; the listener for clients is named CLIENT
   */
  public LocalBroker(int port, Path folder, Map<String, String> overrides) throws Exception {
    if (port < 0 || port > 65535) {
      throw new UnusableInputException("--port must be from 0 to 65535");
    }
    String controller;
    try (ServerSocket forClients = reserve(port);
        ServerSocket forController = reserve(0)) {
      address = LOOPBACK + ":" + forClients.getLocalPort();
      controller = LOOPBACK + ":" + forController.getLocalPort();
    }
    String logs = folder.toAbsolutePath().toString();
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("log.dirs", logs);
    settings.put("listeners", "CLIENT://" + address + "," + CONTROLLER + "://" + controller);
    settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENT");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("num.partitions", "4");
    // Recorded traffic has old timestamps, by which Kafka would delete it within minutes.
    settings.put("log.retention.ms", "-1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    settings.put("socket.send.buffer.bytes", "-1");
    settings.put("socket.receive.buffer.bytes", "-1");
    for (String internal : List.of("offsets.topic", "transaction.state.log")) {
      settings.put(internal + ".replication.factor", "1");
      settings.put(internal + ".num.partitions", "1");
    }
    settings.put("transaction.state.log.min.isr", "1");
    settings.putAll(overrides);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(folder, logs);
    }
    server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
    server.startup();
  }

  private static ServerSocket reserve(int port) {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new ServiceException("cannot listen on port " + port + ": " + Texts.firstLine(e));
    }
  }

  private static void format(Path folder, String logs) throws Exception {
    if (logs.contains(",")) {
      throw new UnusableInputException(folder + ": Kafka cannot use a path with a comma");
    }
    Files.createDirectories(folder);
    try (Stream<Path> entries = Files.list(folder)) {
      // Kafka takes every subfolder of its log folder for one of its partitions.
      if (entries.anyMatch(Files::isDirectory)) {
        throw new UnusableInputException(folder + " holds other folders; give the broker its own");
      }
    }
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .setDirectories(List.of(logs))
        .setMetadataLogDirectory(logs)
        .run();
  }

  public String address() {
    return address;
  }

  public KafkaAccess access() {
    return new KafkaAccess(address, Map.of());
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
