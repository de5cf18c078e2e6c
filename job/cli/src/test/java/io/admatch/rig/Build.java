package io.admatch.rig;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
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
    Assumptions.assumeTrue(found.isPresent() || System.getenv("CI") != null, name + " is missing");
    return found.orElseThrow(() -> new AssertionError(name + " is missing"));
  }
}
