package io.admatch.architecture;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Ran;
import io.admatch.testing.Example;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs that were written against a release go on working. */
@Tag("extended")
class ReleasedApiIT {
  private static final Path RELEASED = Path.of("src/test/resources/released-api").toAbsolutePath();

  @TempDir Path folder;

  /** Each list is what {@code javap -public} printed for a release's public types. */
  @ParameterizedTest
  @ValueSource(strings = {"1", "2", "3"})
  void everyReleasedSignatureIsStillThere(String release) throws IOException {
    Map<String, Set<String>> released =
        byType(Files.readString(RELEASED.resolve(release + "/signatures.txt")));
    StringWriter today = new StringWriter();
    List<String> arguments =
        Ran.flatten(
            "-public",
            "-constants",
            "-cp",
            System.getProperty("java.class.path"),
            List.copyOf(released.keySet()));
    assertThat(
            java.util.spi.ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(
                    new PrintWriter(today),
                    new PrintWriter(today),
                    arguments.toArray(String[]::new)))
        .as("%s", today)
        .isZero();
    assertThat(released)
        .hasSizeGreaterThan(20)
        .allSatisfy(
            (type, members) -> assertThat(byType(today.toString()).get(type)).containsAll(members));
  }

  private static Map<String, Set<String>> byType(String listing) {
    return Pattern.compile("(?sm)^public [a-z ]*(?:class|interface) ([\\w.$]+).*?^}")
        .matcher(listing)
        .results()
        .collect(toMap(type -> type.group(1), type -> type.group().lines().collect(toSet())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "2", "3"})
  void aProgramCompiledAgainstAReleaseRunsOnTheseJars(String release) throws Exception {
    Example.copy("advertisers.csv", folder);
    Example.copy("impressions.csv", folder);
    String classPath =
        RELEASED.resolve(release)
            + File.pathSeparator
            + Build.DISTRIBUTION.resolve("lib")
            + File.separator
            + "*";
    assertThat(
            Child.of(folder, Child.JAVA, "-XX:TieredStopAtLevel=1", "-cp", classPath, "Program")
                .finish()
                .succeeded()
                .out())
        .isEqualTo(Files.readString(RELEASED.resolve(release + "/output.txt")));
  }

  /** Installs this checkout into the local Maven repository, as the testing page tells users to. */
  @Test
  @Tag("slow")
  void aProjectOutsideTheCheckoutRunsTheDocumentedTestWithTheReplayModuleAlone() throws Exception {
    Child.of(folder, "git", "clone", "--quiet", Build.ROOT.toUri(), "clone").finish().succeeded();
    Child.of(
            folder.resolve("clone"),
            "mvn",
            "-B",
            "-Dlauncher",
            "-Dmaven.test.skip=true",
            "install",
            "-pl",
            "job/replay",
            "-am")
        .finish()
        .succeeded();
    String page = Files.readString(Build.ROOT.resolve("docs/testing.md"));
    UnaryOperator<String> block =
        language ->
            Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    Path project = Files.createDirectories(folder.resolve("project"));
    Files.writeString(
        Files.createDirectories(project.resolve("src/test/java")).resolve("RecordingTest.java"),
        block.apply("java"));
    Files.writeString(
        project.resolve("pom.xml"),
        """
  <project><modelVersion>4.0.0</modelVersion>
    <groupId>example</groupId><artifactId>user</artifactId><version>1</version>
    <properties><maven.compiler.release>17</maven.compiler.release></properties>
    <dependencies>%s<dependency><groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId><version>5.13.4</version></dependency></dependencies>
    <build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
    </plugins></build></project>
  """
            .formatted(block.apply("xml")));
    Example.copy("advertisers.csv", project);
    Example.copy("impressions.csv", project);
    assertThat(block.apply("xml")).contains("admatch-replay");
    assertThat(Child.of(project, "mvn", "-B", "test").finish().succeeded().out())
        .contains("Tests run: 1, Failures: 0, Errors: 0");
  }
}
