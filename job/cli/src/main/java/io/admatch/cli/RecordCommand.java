package io.admatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.run.Recorder;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.cli.internal.terminal.StopSignal;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.live.KafkaOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "record",
    description =
        "Writes a topic's committed records to a file, as JSON Lines that replay can read.",
    footer =
        "%nExample:%n  admatch record --bootstrap-servers localhost:9092 --topic decisions --out -")
final class RecordCommand extends Subcommand {
  private enum Type {
    IMPRESSIONS,
    ADVERTISERS,
    DECISIONS,
    METRICS,
    REJECTED
  }

  @Mixin SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--topic",
      paramLabel = "T",
      required = true,
      description =
          "The topic to read. A default name such as metrics stands for the topic that --metrics-topic names.")
  private String topic = "";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The file to write or replace; - is standard output.")
  private String file = "";

  @Option(names = "--follow", description = "Go on past the topic's present end, until Ctrl-C.")
  private boolean follow;

  @Option(
      names = "--uncommitted",
      description =
          "Include the records of aborted and open transactions, to repair a lost commit.")
  private boolean uncommitted;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description =
          "What the topic holds, if its name does not say: impressions, advertisers, decisions,"
              + " metrics or rejected.")
  private @Nullable Type type;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private InputOptions input = new InputOptions();

  @Override
  public Integer call() throws IOException {
    topic = kafka.topics().resolve(topic);
    Recorder recorder = recorder();
    BrokerChecks.requireTopic(kafka.access(), topic, "");
    try (TopicReader reader = new TopicReader(kafka.access(), topic, uncommitted);
        Writer toFile = file.equals("-") ? null : open()) {
      if (follow) {
        follow(reader, recorder, toFile != null ? toFile : out());
      } else if (toFile == null) {
        reader.readToEnd(record -> recorder.write(record, out()));
      } else {
        try (ProgressDisplay progress = new ProgressDisplay("Recording", ProgressDisplay.UNKNOWN)) {
          reader.readToEnd(
              record -> {
                recorder.write(record, toFile);
                progress.step();
              });
        }
      }
    }
    PrintWriter summary = file.equals("-") ? err() : out();
    summary.println("Recorded " + Figures.count(recorder.lines(), "record") + " from " + topic);
    Summary.print(recorder.rejections(), summary);
    return 0;
  }

  private void follow(TopicReader reader, Recorder recorder, Writer lines) throws IOException {
    try (StopSignal stop = new StopSignal()) {
      // Standard output reports an error once its reader, such as head, has gone.
      while (!stop.isRequested() && !out().checkError()) {
        reader.poll().forEach(record -> recorder.write(record, lines));
        lines.flush();
      }
    }
  }

  private Writer open() {
    try {
      return new BufferedWriter(new OutputStreamWriter(NamedOutput.to(Path.of(file)), UTF_8));
    } catch (IOException e) {
      throw UnusableInputException.about(file, e);
    }
  }

  private Recorder recorder() {
    return switch (type != null ? type : typeByName()) {
      case IMPRESSIONS -> Recorder.ofInput(kafka.impressionFormat(input, false).withOwnBeacons());
      case ADVERTISERS -> Recorder.ofInput(kafka.rosterTopic(input));
      case DECISIONS -> Recorder.ofOutput(kafka.outputFormat().decoder(Decision.getClassSchema()));
      case METRICS -> Recorder.ofOutput(kafka.outputFormat().decoder(Metrics.getClassSchema()));
      case REJECTED -> Recorder.ofOutput(kafka.outputFormat().decoder(Rejection.getClassSchema()));
    };
  }

  /**
   * Works out what the topic holds from the topic options, or else from the one default topic name
   * that its name contains.
   */
  private Type typeByName() {
    List<String> configured = kafka.topics().all();
    List<String> defaults = Topics.DEFAULT.all();
    List<String> contained =
        configured.contains(topic)
            ? List.of(defaults.get(configured.indexOf(topic)))
            : defaults.stream().filter(topic.toLowerCase(Locale.ROOT)::contains).toList();
    if (contained.size() != 1) {
      throw new UnusableInputException(
          "say what topic %s holds, with --type %s"
              .formatted(Texts.quote(topic), String.join("|", defaults)));
    }
    return Type.valueOf(contained.get(0).toUpperCase(Locale.ROOT));
  }
}
