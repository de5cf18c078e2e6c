package io.admatch.rig;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.admatch.job.ClusterMain;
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
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A cluster of a real Flink distribution, started with that distribution's own scripts. */
public final class Cluster implements AutoCloseable {
  public static final Path JAR = Build.DISTRIBUTION.resolve("admatch-job.jar");

  /** The version that the jar is built against. */
  public static final String OWN_VERSION = "2.2";

  private static final String LOOPBACK = "127.0.0.1";

  /** JVMs that start quickly, and leave the machine to the job. */
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final Path folder;
  private final Path home;
  private final int restPort = freePort();
  private final List<Child> children = new ArrayList<>();

  /** The environment variables that the processes get, beside Flink's own. */
  public final Map<String, String> variables = new HashMap<>();

  public Cluster(Path folder) throws IOException {
    this(folder, OWN_VERSION, Map.of());
  }

  /** Writes the cluster's configuration, in which the given settings win, and starts nothing. */
  public Cluster(Path folder, String version, Map<String, String> settings) throws IOException {
    this.folder = folder;
    this.home = Build.flink(version);
    for (String name : List.of("conf", "log", "usrlib")) {
      Files.createDirectories(folder.resolve(name));
    }
    // Application mode looks for usrlib beside lib, so each cluster needs a lib of its own.
    for (String name : List.of("lib", "jars")) {
      if (Files.exists(home.resolve(name))) {
        FileUtils.copyDirectory(home.resolve(name).toFile(), folder.resolve(name).toFile());
      }
    }
    for (String name : List.of("log4j-cli.properties", "log4j-console.properties")) {
      Files.copy(home.resolve("conf").resolve(name), conf().resolve(name));
    }
    Map<String, String> all = new TreeMap<>();
    for (String address :
        List.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")) {
      all.put(address, LOOPBACK);
    }
    JsonNode shipped = new YAMLMapper().readTree(home.resolve("conf/config.yaml").toFile());
    all.put("env.java.opts.all", shipped.at("/env/java/opts/all").asText() + " " + QUICK_START);
    all.put("rest.port", "" + restPort);
    all.put("jobmanager.rpc.port", "" + freePort());
    all.put("jobmanager.memory.process.size", "1000m");
    all.put("taskmanager.memory.process.size", "1600m");
    all.put("taskmanager.numberOfTaskSlots", "4");
    all.put("heartbeat.interval", "500 ms");
    all.put("io.tmp.dirs", folder.toString());
    all.put("web.tmpdir", folder.toString());
    all.putAll(settings);
    new YAMLMapper().writeValue(conf().resolve("config.yaml").toFile(), all);
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** This cluster's own {@code lib} folder, to which a test may add jars. */
  public Path lib() {
    return folder.resolve("lib");
  }

  public Path conf() {
    return folder.resolve("conf");
  }

  private Child script(String name, Object... arguments) throws IOException {
    Map<String, String> environment = new HashMap<>(variables);
    environment.putAll(
        Map.of(
            "JAVA_HOME", System.getProperty("java.home"),
            "FLINK_CONF_DIR", conf().toString(),
            "FLINK_LIB_DIR", lib().toString(),
            "FLINK_LOG_DIR", folder.resolve("log").toString(),
            "FLINK_PID_DIR", folder.toString()));
    Child child =
        new Child(folder, environment, home.resolve("bin").resolve(name), Ran.flatten(arguments));
    children.add(child);
    return child;
  }

  public Child startSession() throws IOException {
    return script("jobmanager.sh", "start-foreground");
  }

  /** Application mode, as the image's {@code standalone-job} starts it. */
  public Child startApplication(List<String> arguments) throws IOException {
    Path inPlace = folder.resolve("usrlib").resolve(JAR.getFileName());
    if (!Files.exists(inPlace)) {
      Files.copy(JAR, inPlace);
    }
    return script(
        "standalone-job.sh",
        List.of("start-foreground", "--job-classname", ClusterMain.class.getName()),
        arguments);
  }

  public Child startTaskManager() throws IOException {
    return script("taskmanager.sh", "start-foreground");
  }

  /** The {@code flink} command. */
  public Child flink(Object... arguments) throws IOException {
    return script("flink", arguments);
  }

  /** Submits a job with {@code flink run -d}, and returns its id. */
  public String submit(Object... arguments) throws IOException {
    return flink("run", "-d", Ran.flatten(arguments)).awaitOutput("submitted with JobID (\\w+)");
  }

  public String get(String path) throws Exception {
    return send(request(path).GET());
  }

  /** Cancels a job over REST, which is quicker than the {@code flink} command, and waits for it. */
  public void cancel(String job) throws Exception {
    send(request("/jobs/" + job).method("PATCH", HttpRequest.BodyPublishers.noBody()));
    awaitState(job, "CANCELED");
  }

  public void triggerCheckpoint(String job) throws Exception {
    send(request("/jobs/" + job + "/checkpoints").POST(HttpRequest.BodyPublishers.ofString("{}")));
  }

  public void awaitTasksRunning(String job) {
    Deployment.eventually(
        () ->
            new ObjectMapper()
                .readTree(get("/jobs/" + job))
                .path("vertices")
                .findValuesAsText("status"),
        states -> !states.isEmpty() && states.stream().allMatch("RUNNING"::equals));
  }

  public void awaitState(String job, String state) {
    Deployment.eventually(
        () -> new ObjectMapper().readTree(get("/jobs/" + job)).path("state").asText(),
        state::equals);
  }

  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://" + LOOPBACK + ":" + restPort + path));
  }

  public String send(HttpRequest.Builder request) throws Exception {
    return HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  /** The completed checkpoint with the highest number under a folder. */
  public static Path newestCheckpoint(Path checkpoints) throws IOException {
    try (Stream<Path> files = Files.walk(checkpoints)) {
      return files
          .filter(file -> file.endsWith("_metadata"))
          .map(Path::getParent)
          .max(
              Comparator.comparingLong(
                  checkpoint ->
                      Long.parseLong(
                          checkpoint.getFileName().toString().substring("chk-".length()))))
          .orElseThrow();
    }
  }

  /** All that the processes have printed. */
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
