package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/guide.md in a shell, with only the files of the built archive. */
class GuideIT {
  private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\n(.*?)```");

  @TempDir Path folder;

  private static List<MatchResult> blocks() throws IOException {
    return BLOCK
        .matcher(Files.readString(Build.DISTRIBUTION.resolve("docs/guide.md")))
        .results()
        .toList();
  }

  private Ran inShell(String script) throws Exception {
    return Child.of(folder, "sh", "-ec", script).finish().succeeded();
  }

  /** Starts a command that the guide leaves running in another terminal. */
  private Child inBackground(String command, String whenReady) throws IOException {
    Child child = Child.of(folder, "sh", "-c", "exec " + command);
    child.awaitOutput(whenReady);
    return child;
  }

  @Test
  void theGuideShowsTheExampleFilesAsTheyBegin() throws IOException {
    List<String> shown =
        blocks().stream()
            .filter(block -> block.group(1).equals("csv"))
            .map(block -> block.group(2))
            .toList();

    assertThat(shown)
        .zipSatisfy(
            List.of("orders.csv", "traffic.csv"),
            (rows, file) ->
                assertThat(Build.DISTRIBUTION.resolve("examples").resolve(file))
                    .content()
                    .startsWith(rows));
  }

  @Test
  @Tag("slow")
  void itsCommandsLeadToTheInvoiceAndPrintWhatItShows() throws Exception {
    for (String name : List.of("admatch", "deploy", "examples")) {
      Files.createSymbolicLink(folder.resolve(name), Build.DISTRIBUTION.resolve(name));
    }
    String port = Integer.toString(Cluster.freePort());
    Child broker = null;
    Child job = null;
    String runCommand = null;
    String printed = "";
    try {
      for (MatchResult block : blocks()) {
        String text = block.group(2).replace("9092", port);
        if (block.group(1).equals("text")) {
          // A text block is part of what the last command printed, and "..." stands for any text.
          assertThat(printed)
              .containsSubsequence(
                  Stream.of(text.split("\\.\\.\\.\n", -1))
                      .filter(part -> !part.isEmpty())
                      .toList());
        } else if (text.contains("admatch broker")) {
          broker = inBackground(text, "Kafka is ready");
        } else if (text.contains("--until-end")) {
          assertThat(job.stop().err()).doesNotContain("Exception", "publisher.properties");
          inShell(text);
        } else if (text.contains("admatch run")) {
          runCommand = text;
          job = inBackground(runCommand, "Running");
        } else if (text.contains("admatch record")) {
          Deployment.eventually(() -> inShell(text).out(), out -> out.contains("\"type\":"));
        } else if (block.group(1).equals("sh")) {
          printed = inShell(text).out();
          assertThat(printed).doesNotContain("Warning");
        }
      }
      job = inBackground(runCommand, "Running");
      thePythonClientGetsAnAd(port);
    } finally {
      Stream.of(job, broker).filter(child -> child != null).forEach(Child::close);
    }
    assertThat(folder.resolve("invoice/report.html")).exists();
  }

  /** Runs the client as a program, which docs/serving.md does against the guide's job. */
  private void thePythonClientGetsAnAd(String port) throws Exception {
    String command =
        "%s examples/admatch_client.py localhost:%s section=sports device=phone"
            .formatted(Build.pythonWithKafka(folder), port);

    // The client gives up on a job that is slow to start.
    assertThat(
            Deployment.eventually(
                () -> inShell(command).out(), out -> !out.startsWith("No decision came")))
        .isEqualTo("Show the ad of Cheap Flights\n");
  }
}
