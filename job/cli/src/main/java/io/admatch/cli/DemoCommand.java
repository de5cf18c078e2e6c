package io.admatch.cli;

import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.analysis.DemoBook;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.billing.MetricsReader;
import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.ResultFiles;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.cli.internal.run.LiveRun;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.replay.internal.ScratchFolder;
import io.admatch.schema.Decision;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Pipes generated traffic through a real Kafka broker and Flink, in this process.")
final class DemoCommand extends Subcommand {
  private static final GeneratedTraffic TRAFFIC =
      new GeneratedTraffic(
          List.of("sports", "news", "travel", "finance", "games"),
          8,
          200,
          100_000,
          Duration.ofDays(1),
          2,
          1);

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The folder for the traffic, the results and report.html. Default: a new admatch-demo.")
  private @Nullable Path folder;

  @Mixin private OverwriteOption overwrite = new OverwriteOption();

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description =
          "One of ${COMPLETION-CANDIDATES}. Default: doubling, or planned with --exchange.")
  private @Nullable Policy chosenPolicy;

  @Option(
      names = "--exchange",
      description =
          "Show a publisher's week: reservations, targeting, exchange prices and beacons.")
  private boolean exchange;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes the policy's random choices. Default: 0.")
  private long seed;

  @Override
  public Integer call() throws Exception {
    Path target = folder != null ? folder : newFolder();
    List<String> names = new ArrayList<>(ResultFiles.NAMES);
    names.addAll(TrafficFiles.NAMES);
    names.add(TrafficFiles.BEACONS);

    Policy policy = requireNonNullElse(chosenPolicy, exchange ? Policy.PLANNED : Policy.DOUBLING);
    Map<String, List<Advertiser>> roster = exchange ? DemoBook.roster() : TRAFFIC.roster();
    RunStats stats =
        new RunStats(
            new Strategy(policy, seed),
            roster,
            new OrderBook(RosterHistory.of(roster), ZoneOffset.UTC, OrderBook.Source.REPLAY));
    try (OutputFolder output = new OutputFolder(target, names, overwrite.allowed);
        ResultFiles results = new ResultFiles(output, stats);
        ScratchFolder scratch = new ScratchFolder()) {
      TrafficFiles.write(output, "", roster, impressions());
      if (exchange) {
        TrafficFiles.writeBeacons(output, DemoBook.traffic());
      }
      err().println("Starting Kafka");
      try (LocalBroker broker = new LocalBroker(0, scratch.resolve("kafka"), Map.of())) {
        List<String> flags =
            new ArrayList<>(
                List.of(
                    "--bootstrap-servers=" + broker.address(),
                    "--checkpoint-dir=" + scratch.resolve("checkpoints"),
                    "--policy=" + policy,
                    "--seed=" + seed,
                    "--output-format=avro2",
                    "--until-end"));
        flags.addAll(exchange ? List.of("--confirm-within=1h", "--clicks=counted") : List.of());
        LiveOptions options = Parsers.parse(new LiveOptions(), flags.toArray(String[]::new));
        feed(options, roster);
        err().println("Allocating on Flink");
        new LiveRun(options, new PrintWriter(Writer.nullWriter())).run(() -> false, size());
        read(broker, Topics.DEFAULT.decisions(), Decision.class, results::add);
        new MetricsReader(null, null, results::add, stats.orders()).readAny(null, options.kafka);
        read(broker, Topics.DEFAULT.rejected(), Rejection.class, results::add);
      }
      err().println();
      results.finish(List.of());
      Summary.print(stats, List.of(), out());
    }
    out().println("The traffic, the results, invoice.csv and report.html are in " + target);
    return 0;
  }

  /**
   * Creates a new output folder in the working folder, or in the user's home if the working folder
   * is read-only.
   */
  private static Path newFolder() throws IOException {
    Path parent = Path.of(Files.isWritable(Path.of(".")) ? "" : System.getProperty("user.home"));
    for (int number = 1; ; number++) {
      Path next = parent.resolve(number == 1 ? "admatch-demo" : "admatch-demo-" + number);
      try {
        return Files.createDirectory(next);
      } catch (FileAlreadyExistsException taken) {
        // Keep the earlier demo's results, and try the next number.
      } catch (IOException e) {
        throw UnusableInputException.about(next, e);
      }
    }
  }

  private long size() {
    return exchange ? DemoBook.SIZE : TRAFFIC.size();
  }

  private Stream<Input.Impression> impressions() {
    return exchange ? DemoBook.impressions() : TRAFFIC.impressions();
  }

  private void feed(LiveOptions options, Map<String, List<Advertiser>> roster) {
    err().println("Publishing " + Figures.count(size(), "generated impression"));
    try (Feeder feeder = new Feeder(options.kafka.access())) {
      feeder.publish(roster, options.kafka.rosterTopic(options.input));
      (exchange ? DemoBook.traffic() : impressions())
          .forEach(
              feeder.publisher(
                  Topics.DEFAULT.impressions(), TopicFormat.AVRO, Double.POSITIVE_INFINITY));
      feeder.flush();
    }
  }

  private static <T> void read(LocalBroker broker, String topic, Class<T> type, Consumer<T> to) {
    Function<byte[], T> decoder = AvroEvents.decoder(type);
    try (TopicReader reader = new TopicReader(broker.access(), topic)) {
      reader.readToEnd(record -> to.accept(decoder.apply(record.value())));
    }
  }
}
