package io.admatch.cli;

import io.admatch.cli.internal.folder.OutputFolder;
import io.admatch.cli.internal.folder.ResultFiles;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.stats.Summary;
import io.admatch.cli.internal.terminal.Meter;
import io.admatch.replay.internal.recording.ReplayJob;
import io.admatch.replay.internal.recording.ReplayOptions;
import io.admatch.schema.DecisionType;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Runs the production Flink topology over recorded files.",
    footer =
        "%nExample:%n  admatch replay --advertisers ads.csv --impressions day.csv.gz --out out")
final class ReplayCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For decisions.jsonl, metrics.jsonl, rejected.jsonl and report.html.")
  private Path folder = Path.of("");

  @Mixin private OverwriteOption overwrite = new OverwriteOption();
  @Mixin private ReplayOptions options = new ReplayOptions();

  @Override
  public Integer call() throws IOException {
    OutputFolder output = new OutputFolder(folder, ResultFiles.NAMES, overwrite.allowed);
    try (output;
        ReplayJob job = check();
        ResultFiles results = new ResultFiles(output, job.strategy(), job.roster())) {
      try (Meter meter = new Meter("Deciding", job.rows())) {
        job.run(
            decision -> {
              results.add(decision);
              if (decision.getType() != DecisionType.DISPOSE) {
                meter.step();
              }
            },
            results::add,
            results::add);
      }
      RunStats stats = results.finish(job.notes());
      Summary.print(stats, job.notes(), out());
      out().println("Results and report.html are in " + folder);
      return status(options.recording.strict(), stats.rejections().total());
    }
  }

  private ReplayJob check() throws IOException {
    try (Meter meter = new Meter("Checking", Meter.UNKNOWN)) {
      return new ReplayJob(options, meter::step);
    }
  }
}
