package io.admatch.cli;

import io.admatch.cli.internal.analysis.Comparison;
import io.admatch.cli.internal.analysis.ComparisonOutput;
import io.admatch.cli.internal.analysis.InputNotes;
import io.admatch.cli.internal.analysis.Mismatches;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.analysis.Trials;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.Report;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.files.ImpressionsFormatOption;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.live.MarketOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Runs every policy over one recording, and shows what each earns.",
    footer =
        "%nExample:%n  admatch compare --advertisers orders.csv --impressions week/ --seeds 20")
final class CompareCommand extends Subcommand {
  private static final String JSON_FILE = "compare.json";

  @Mixin SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      required = true,
      description = "The roster: a file with one row for each order.")
  private Path advertisers = Path.of("");

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private ImpressionsFormatOption kind = new ImpressionsFormatOption();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "How many seeds randomized policies get, counting up from --seed. Default: 10.")
  private int seeds = 10;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for report.html and compare.json.")
  private @Nullable Path folder;

  @Mixin private OverwriteOption overwrite = new OverwriteOption();
  @Mixin private MarketOptions market = new MarketOptions();
  @Mixin private InputOptions input = new InputOptions();

  @Override
  public Integer call() throws Exception {
    if (seeds < 1 || seeds > 100_000) {
      throw new UnusableInputException("--seeds must be from 1 to 100,000");
    }
    MarketRules rules = market.rules(Policy.DOUBLING, market.seedOr(0), input, Duration.ZERO);
    recording.requireWaitForBeacons(input);
    RosterFile file = input.readRoster(advertisers);
    Map<String, List<Advertiser>> roster = file.segments(rules.periods().length());
    Mismatches mismatches = new Mismatches(roster, rules.periods(), Policy.PLANNED);
    List<String> names = List.of(Report.FILE, JSON_FILE);
    try (OutputFolder output =
            folder == null ? null : new OutputFolder(folder, names, overwrite.allowed);
        Recording impressions = recording.open(input, market.deduplicates(), kind.isOpenRtb())) {
      Trials trials = new Trials(rules, roster, impressions, mismatches::add);
      trials.warnOfSize(err()::println);
      Comparison comparison = trials.compare(seeds, output != null);
      comparison.firstRuns().forEach(run -> run.setCurrency(file.currencies().name()));
      RunStats first = comparison.firstRuns().get(0);
      List<String> notes =
          new ArrayList<>(
              InputNotes.withAdvice(
                  file, impressions, mismatches.notes(first.orders().neverMatched())));
      comparison.firstRuns().forEach(run -> notes.addAll(run.policyNotes()));
      if (json) {
        out().println(ComparisonOutput.json(comparison));
      } else {
        ComparisonOutput.printTable(comparison, out());
      }
      Summary.printCaveats(first, notes, json ? err() : out());
      if (output != null) {
        output.write(JSON_FILE, ComparisonOutput.json(comparison) + "\n");
        output.write(Report.FILE, Report.of(comparison, notes));
        output.commit();
        (json ? err() : out()).println("report.html and compare.json are in " + folder);
      }
      return statusByRejections(recording.strict(), first.rejections().total());
    }
  }
}
