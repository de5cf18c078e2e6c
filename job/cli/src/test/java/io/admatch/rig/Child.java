package io.admatch.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test has started, with its output in files. */
public final class Child implements AutoCloseable {
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts a command in a folder. Arguments may be lists of arguments. */
  public Child(Path folder, Map<String, String> environment, Object... command) throws IOException {
    out = Files.createTempFile(folder, "out", ".log");
    err = Files.createTempFile(folder, "err", ".log");
    ProcessBuilder builder = new ProcessBuilder(Ran.flatten(command)).directory(folder.toFile());
    // Short-lived JVMs start sooner without the optimising compiler.
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=.");
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  public static Child of(Path folder, Object... command) throws IOException {
    return new Child(folder, Map.of(), command);
  }

  /** The launcher in the built distribution. */
  public static Child admatch(Path folder, Object... arguments) throws IOException {
    return of(folder, Build.DISTRIBUTION.resolve("admatch"), Ran.flatten(arguments));
  }

  public Child input(byte[] bytes) throws IOException {
    try (OutputStream in = process.getOutputStream()) {
      in.write(bytes);
    }
    return this;
  }

  public String output() throws IOException {
    return new String(Files.readAllBytes(out), UTF_8) + new String(Files.readAllBytes(err), UTF_8);
  }

  /** Waits for a pattern in the output, and returns its last group. */
  public String awaitOutput(String regex) throws IOException {
    Pattern pattern = Pattern.compile(regex);
    await().atMost(PATIENCE).until(() -> pattern.matcher(output()).find() || !process.isAlive());
    Matcher match = pattern.matcher(output());
    assertThat(match.find()).as("%s in:%n%s", regex, output()).isTrue();
    return match.group(match.groupCount());
  }

  public Ran finish() throws Exception {
    try {
      assertThat(process.waitFor(2 * PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(output()).isTrue();
      return new Ran(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      close();
    }
  }

  /** SIGTERM. */
  public Ran stop() throws Exception {
    process.destroy();
    return finish();
  }

  public long pid() {
    return process.pid();
  }

  /** SIGKILL, also for what a script has started. */
  public void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  /** A JVM that starts quickly, and leaves the machine to the job. */
  static Child smallJvm(Path folder, Object classPath, Object... mainAndArguments)
      throws IOException {
    return of(
        folder,
        JAVA,
        "-Xmx512m",
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-cp",
        classPath,
        Ran.flatten(mainAndArguments));
  }
}
