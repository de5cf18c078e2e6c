package io.admatch.rig;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** Where the checkout, its build and the outside tools are. */
public final class Build {
  public static final Path ROOT = Path.of(System.getProperty("admatch.root")).normalize();
  public static final Path ARCHIVE =
      Path.of(System.getProperty("admatch.distribution") + ".tar.gz");
  public static final Path DISTRIBUTION =
      inside(Path.of(System.getProperty("admatch.distribution")));

  private Build() {}

  private static Path inside(Path folder) {
    return folder.resolve(folder.getFileName());
  }

  /** Finds a program. Without it the test is skipped, except on CI, where it fails. */
  public static Path tool(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    return required(found, name + " is missing");
  }

  /**
   * Finds a Python that has the package confluent-kafka. A missing one acts as in {@link #tool}.
   */
  public static Path pythonWithKafka(Path folder) throws Exception {
    for (Path python : List.of(Path.of("/usr/bin/python3"), tool("python3"))) {
      if (Files.isExecutable(python)
          && Child.of(folder, python, "-c", "import confluent_kafka").finish().status() == 0) {
        return python;
      }
    }
    return required(Optional.empty(), "Python's package confluent-kafka is missing");
  }

  /**
   * Finds a Flink distribution where {@code .ci/install-flink} puts it. A missing one acts as in
   * {@link #tool}.
   */
  public static Path flink(String version) {
    String cache =
        System.getenv().getOrDefault("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache");
    Path home = Path.of(cache, "admatch-tests", "flink-" + version);
    return required(
        Optional.of(home).filter(Files::isDirectory),
        home + " is missing; run .ci/install-flink " + version);
  }

  private static Path required(Optional<Path> found, String otherwise) {
    Assumptions.assumeTrue(found.isPresent() || System.getenv("CI") != null, otherwise);
    return found.orElseThrow(() -> new AssertionError(otherwise));
  }

  /** The dependencies of one of the small Maven projects under {@code job/cli/src/test}. */
  static String classPathOf(String project, Path folder, String... properties) throws Exception {
    Path list = folder.resolve(project + "-class-path.txt");
    Child.of(
            folder,
            tool("mvn"),
            "--batch-mode",
            "--file=" + ROOT.resolve("job/cli/src/test").resolve(project),
            List.of(properties),
            "dependency:build-classpath",
            "-Dmdep.outputFile=" + list)
        .finish()
        .succeeded();
    return Files.readString(list);
  }
}
