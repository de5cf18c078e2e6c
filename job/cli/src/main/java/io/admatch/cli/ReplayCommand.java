package io.admatch.cli;

import io.admatch.cli.internal.analysis.ChangedNames;
import io.admatch.cli.internal.analysis.InputNotes;
import io.admatch.cli.internal.analysis.Mismatches;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.ResultFiles;
import io.admatch.cli.internal.run.RunCounters;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.formats.internal.events.EarlyRenewals;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.replay.internal.ReplayJob;
import io.admatch.replay.internal.ReplayOptions;
import io.admatch.schema.DecisionType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Runs the production job over recorded files, without Kafka.",
    footer =
        "%nExample:%n  admatch replay --advertisers orders.csv --impressions day.csv.gz --out out")
final class ReplayCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description =
          "The folder for the records as JSON Lines, bill.csv, invoice.csv and report.html.")
  private Path folder = Path.of("");

  @Mixin private OverwriteOption overwrite = new OverwriteOption();
  @Mixin private ReplayOptions options = new ReplayOptions();

  @Override
  public Integer call() throws IOException {
    OutputFolder output = new OutputFolder(folder, ResultFiles.NAMES, overwrite.allowed);
    try (output;
        ReplayJob job = new ReplayJob(options)) {
      Mismatches mismatches =
          new Mismatches(
              job.rosterFile().withAllChanges().allTerms(),
              job.rules().periods(),
              job.rules().strategy().policy());
      long rows;
      try (ProgressDisplay progress = new ProgressDisplay("Checking", ProgressDisplay.UNKNOWN)) {
        rows =
            job.check(
                row -> {
                  mismatches.add(row);
                  progress.step();
                });
      }
      job.warnOfSize(err()::println);
      RosterHistory roster = job.history();
      RunStats stats =
          new RunStats(
              job.rules().strategy(),
              roster.allTerms(),
              new OrderBook(roster, options.input.zone(), OrderBook.Source.REPLAY));
      stats.setCurrency(job.rosterFile().currencies().name());
      try (ResultFiles results = new ResultFiles(output, stats)) {
        RunCounters counters = decide(job, rows, results);
        stats.setImpressions(counters.impressions());
        List<String> notes =
            new ArrayList<>(
                InputNotes.withAdvice(
                    job.rosterFile(),
                    job.recording(),
                    mismatches.notes(stats.orders().neverMatched())));
        counters.beacons().ifPresent(line -> notes.add(0, line));
        EarlyRenewals.in(roster, options.input.zone()).forEach(note -> notes.add(note.toString()));
        ChangedNames.warnings(job.rosterFile()).forEach(note -> notes.add(note.toString()));
        if (job.changesAfterLastImpression() > 0) {
          notes.add(
              "The changes that come after their segment's last impression did not act (%s of them)."
                  .formatted(Figures.count(job.changesAfterLastImpression())));
        }
        job.settingsAdvice().ifPresent(notes::add);
        results.finish(notes);
        Summary.print(stats, notes, out());
      }
      out().println("Results, bill.csv, invoice.csv and report.html are in " + folder);
      return statusByRejections(options.recording.strict(), stats.rejections().total());
    }
  }

  private static RunCounters decide(ReplayJob job, long rows, ResultFiles results) {
    try (ProgressDisplay progress = new ProgressDisplay("Deciding", rows)) {
      Map<String, Object> accumulators =
          job.run(
              decision -> {
                results.add(decision);
                if (decision.getType() != DecisionType.DISPOSE) {
                  progress.step();
                }
              },
              results::add,
              results::add);
      results.flush();
      return new RunCounters(accumulators);
    }
  }
}
