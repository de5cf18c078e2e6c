package io.admatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own. */
final class Fork {
  private Fork() {}

  /** Returns what it prints. */
  static String run(String heap, Class<?> main, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(command(heap, main));
    command.addAll(List.of(arguments));
    return run(command);
  }

  static String run(List<String> command) throws Exception {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(command.get(0) + " failed: " + output);
    }
    return output;
  }

  /** Returns the command line that runs a main class in a new JVM, without its arguments. */
  static List<String> command(String heap, Class<?> main) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-Xmx" + heap,
        "-XX:+UseParallelGC",
        "-XX:+PerfDisableSharedMem",
        "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
        "-cp",
        System.getProperty("java.class.path"),
        main.getName());
  }
}
