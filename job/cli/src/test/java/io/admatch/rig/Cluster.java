package io.admatch.rig;

import static java.util.stream.Collectors.joining;

import io.admatch.job.ClusterMain;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A JobManager and TaskManagers in processes of their own. Their class path has Flink and nothing
 * that the job's jar must bring.
 */
public final class Cluster implements AutoCloseable {
  public static final Path JAR = Build.DISTRIBUTION.resolve("admatch-job.jar");

  private static final Pattern NOT_IN_FLINK =
      Pattern.compile(
          "(admatch|kafka|scala|avro|jackson|picocli|fast|zstd|parquet|xz|dec-|aalto|flink-avro|flink-connector-kafka).*");

  private final Path folder;
  private final int restPort = freePort();
  private final List<Child> children = new ArrayList<>();

  public Cluster(Path folder) throws IOException {
    this.folder = folder;
    Files.createDirectories(folder.resolve("usrlib"));
    Files.writeString(
        folder.resolve("config.yaml"),
        """
        rest: {address: 127.0.0.1, bind-address: 127.0.0.1, port: %d}
        jobmanager: {rpc.address: 127.0.0.1, bind-host: 127.0.0.1, rpc.port: %d}
        taskmanager:
          host: 127.0.0.1
          bind-host: 127.0.0.1
          numberOfTaskSlots: 3
          cpu.cores: 2
          memory:
            {task.heap.size: 256m, task.off-heap.size: 16m, framework.heap.size: 128m,
             framework.off-heap.size: 128m, managed.size: 96m, network.min: 32m, network.max: 32m,
             jvm-metaspace.size: 256m, jvm-overhead.min: 192m, jvm-overhead.max: 192m}
        heartbeat: {interval: 500 ms, timeout: 30 s}
        io.tmp.dirs: %s
        """
            .formatted(restPort, freePort(), folder));
    Files.writeString(
        folder.resolve("log4j2.properties"),
        """
        rootLogger.level = info
        rootLogger.appenderRef.out.ref = out
        appender.out.type = Console
        appender.out.name = out
        """);
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private Child java(String main, Object... arguments) throws IOException {
    Stream<Path> container =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(entry -> entry.contains("flink-container"))
            .map(Path::of);
    try (Stream<Path> jars = Files.list(Build.DISTRIBUTION.resolve("lib"))) {
      String classPath =
          Stream.concat(jars, container)
              .filter(jar -> !NOT_IN_FLINK.matcher(jar.getFileName().toString()).matches())
              .map(Path::toString)
              .collect(joining(File.pathSeparator));
      children.add(
          new Child(
              folder,
              Map.of("FLINK_CONF_DIR", folder.toString(), "FLINK_LIB_DIR", folder + "/lib"),
              Child.JAVA,
              List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + folder),
              // As in the env.java.opts.all of Flink's distribution.
              "--add-opens=java.base/java.util=ALL-UNNAMED",
              "-Dlog4j.configurationFile=" + folder.resolve("log4j2.properties"),
              List.of("-cp", classPath, "org.apache.flink." + main),
              Ran.flatten(arguments)));
    }
    return children.get(children.size() - 1);
  }

  public Child startSession() throws IOException {
    return java("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "-c", folder);
  }

  /** Application mode, as the image's {@code standalone-job} starts it. */
  public Child startApplication(List<String> arguments) throws IOException {
    Files.copy(JAR, folder.resolve("usrlib").resolve(JAR.getFileName()));
    return java(
        "container.entrypoint.StandaloneApplicationClusterEntryPoint",
        List.of("--configDir", folder, "--job-classname", ClusterMain.class.getName()),
        arguments);
  }

  public Child startTaskManager() throws IOException {
    return java("runtime.taskexecutor.TaskManagerRunner", "-c", folder);
  }

  /** The {@code flink} command. */
  public Child flink(Object... arguments) throws IOException {
    return java("client.cli.CliFrontend", arguments);
  }

  public String get(String path) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + restPort + path);
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  /** All that the processes have logged. */
  public String logs() throws IOException {
    StringBuilder logs = new StringBuilder();
    for (Child child : children) {
      logs.append(child.output());
    }
    return logs.toString();
  }

  @Override
  public void close() {
    children.forEach(Child::kill);
  }
}
