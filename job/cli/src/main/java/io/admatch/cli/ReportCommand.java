package io.admatch.cli;

import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.billing.MetricsReader;
import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.output.BillingFiles;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.live.KafkaOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "report",
    description = "Writes a live job's bill, invoice and report, from its metrics.",
    footer =
        "%nExample:%n  admatch report --bootstrap-servers localhost:9092 --from 2026-03-01 --to 2026-03-31 --out march")
final class ReportCommand extends Subcommand {
  @Mixin SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for bill.csv, invoice.csv and report.html.")
  private Path folder = Path.of("");

  @Mixin private OverwriteOption overwrite = new OverwriteOption();

  @Option(
      names = "--metrics",
      paramLabel = "FILE",
      description =
          "A file of metrics from admatch record or replay, or - for standard input. Default: the topic.")
  private @Nullable Path metrics;

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      description = "The roster, which also gives the currency. Default: the advertisers topic.")
  private @Nullable Path advertisers;

  @Option(
      names = "--from",
      paramLabel = "DAY",
      description = "The first day in --zone, such as 2026-03-01.")
  private @Nullable LocalDate from;

  @Option(names = "--to", paramLabel = "DAY", description = "The last day, which is included.")
  private @Nullable LocalDate to;

  @Option(names = "--strict", description = "Exit with status 1 if the bill may be incomplete.")
  private boolean strict;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private InputOptions input = new InputOptions();

  @Override
  public Integer call() throws IOException {
    if (!kafka.namesBrokers() && (metrics == null || advertisers == null)) {
      throw new UnusableInputException(
          "give "
              + (metrics == null ? "--metrics" : "--advertisers")
              + " FILE, or --bootstrap-servers to read its topic");
    }
    try (OutputFolder output = new OutputFolder(folder, BillingFiles.NAMES, overwrite.allowed)) {
      RosterFile file = advertisers == null ? null : input.readRoster(advertisers);
      RosterHistory roster = file != null ? RosterHistory.of(file.segments()) : rosterOnTopic();
      RunStats stats =
          new RunStats(
              null,
              roster.latest(),
              new OrderBook(roster, input.zone(), OrderBook.Source.LIVE_JOB));
      stats.setCurrency(file == null ? "" : file.currencies().name());
      try (BillingFiles billing = new BillingFiles(stats)) {
        List<Note> notes =
            new MetricsReader(from, to, billing::add, stats.orders()).read(metrics, kafka);
        billing.writeTo(output, notes.stream().map(Note::toString).toList());
        output.commit();
        print(stats, notes);
        return statusByWarnings(strict, notes);
      }
    }
  }

  private RosterHistory rosterOnTopic() {
    BrokerChecks.requireTopic(
        kafka.access(), kafka.topics().advertisers(), "; give the roster with --advertisers");
    return kafka.rosterTopic(input).history();
  }

  private void print(RunStats stats, List<Note> notes) {
    Summary.printInvoice(stats, out());
    Summary.printOrders(stats.orders(), out());
    notes.forEach(out()::println);
    stats.windowAdvice().ifPresent(out()::println);
    out().println("bill.csv, invoice.csv and report.html are in " + folder);
  }
}
