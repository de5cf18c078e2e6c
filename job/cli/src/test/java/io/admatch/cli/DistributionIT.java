package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("extended")
class DistributionIT {
  private static final String TABLE =
      "(?s)segment +impressions +value +optimum +ratio\n.*sports .*total +100,000 ";

  @TempDir Path folder;

  @Test
  void theArchiveRunsTheDemoOutsideTheCheckout() throws Exception {
    Child.of(folder, "tar", "xzf", Build.ARCHIVE).finish().succeeded();
    Path launcher = folder.resolve(Build.DISTRIBUTION.getFileName()).resolve("admatch");
    Path link = Files.createSymbolicLink(folder.resolve("link"), launcher);

    Ran demo = Child.of(folder, link, "demo", "--out", "my demo").finish().succeeded();
    assertThat(demo.out()).containsPattern(TABLE);
    assertThat(demo.err().strip().lines()).hasSize(3);
    assertThat(launcher.resolveSibling("cache").toFile().listFiles())
        .singleElement()
        .matches(archive -> archive.length() > 1_000_000);
    Ran replay =
        Ran.admatch(
            "replay",
            "--advertisers",
            folder.resolve("my demo/advertisers.csv"),
            "--impressions",
            folder.resolve("my demo/impressions.csv"),
            "--out",
            folder.resolve("again"));
    assertThat(replay.out().lines().limit(9)).isEqualTo(demo.out().lines().limit(9).toList());
  }

  @Test
  void aCommandLeavesNothingInTheTemporaryFolderEvenIfItIsInterrupted() throws Exception {
    Sample sample = new Sample(folder, 30_000);
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Map<String, String> environment =
        Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + temporary);
    List<String> replay =
        Ran.flatten(
            Build.DISTRIBUTION.resolve("admatch"),
            "replay",
            "--advertisers=" + sample.advertisersFile,
            "--impressions=" + sample.impressionsFile);

    new Child(folder, environment, replay, "--state-backend=rocksdb", "--out=whole")
        .finish()
        .succeeded();
    assertThat(temporary).isEmptyDirectory();

    try (Child interrupted = new Child(folder, environment, replay, "--out=part")) {
      await()
          .atMost(Child.PATIENCE)
          .until(() -> Files.exists(folder.resolve("part/.decisions.jsonl.partial")));
      assertThat(interrupted.stop().status()).as("ended by SIGTERM").isEqualTo(143);
    }
    assertThat(folder.resolve("part")).isEmptyDirectory();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void theVersionNamesTheCommitAndTheStateFormat() throws Exception {
    String commit = Files.exists(Build.ROOT.resolve(".git")) ? "\\p{XDigit}{7,}.*" : "unknown";

    assertThat(Child.admatch(folder, "--version").finish().succeeded().out())
        .matches("admatch 0\\.1\\.0\ncommit " + commit + "\nstate format 6\n");
  }

  private Ran inShell(String script, Sample sample) throws Exception {
    return Child.of(
            folder,
            "bash",
            "-c",
            script,
            Build.DISTRIBUTION.resolve("admatch"),
            "--advertisers=" + sample.advertisersFile,
            "--impressions=" + sample.impressionsFile)
        .finish();
  }

  @Test
  @Tag("slow")
  void outputThatCannotBeWrittenIsNamedAndFailsTheCommand() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/full")), "this system has no /dev/full");
    Sample sample = new Sample(folder, 2000);

    Ran toFullDisk = inShell("\"$0\" check \"$@\" >/dev/full", sample);
    assertThat(toFullDisk.status()).isEqualTo(1);
    assertThat(toFullDisk.err()).contains("standard output");
    inShell("set -o pipefail; \"$0\" check \"$@\" | true", sample).succeeded();

    Path draft = Files.createDirectory(folder.resolve("out")).resolve(".decisions.jsonl.partial");
    Files.createSymbolicLink(draft, Path.of("/dev/full"));
    Ran replay =
        Ran.admatch(
            "replay",
            List.of(
                "--advertisers", sample.advertisersFile, "--impressions", sample.impressionsFile),
            List.of("--out", draft.getParent()));
    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.err()).startsWith("admatch: " + folder.resolve("out/decisions.jsonl") + ": ");
  }

  /** Builds what is committed, not the working tree. */
  @Test
  @Tag("slow")
  void aCloneInAPathWithASpaceBuildsOnceAndRunsTheDemo() throws Exception {
    Child.of(folder, "git", "clone", "--quiet", Build.ROOT.toUri(), "my clone")
        .finish()
        .succeeded();
    Path launcher = folder.resolve("my clone/admatch");

    assertThat(Child.of(folder, launcher, "demo").finish().succeeded().out())
        .containsPattern(TABLE);
    assertThat(folder.resolve("admatch-demo/report.html")).exists();
    assertThat(Child.of(folder, launcher, "--version").finish().err()).isEmpty();
    Files.writeString(folder.resolve("my clone/job/core/pom.xml"), "\n", StandardOpenOption.APPEND);
    assertThat(Child.of(folder, launcher, "--version").finish().succeeded().err())
        .contains("building");
  }
}
