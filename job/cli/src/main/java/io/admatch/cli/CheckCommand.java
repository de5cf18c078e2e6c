package io.admatch.cli;

import io.admatch.cli.internal.analysis.CheckOutput;
import io.admatch.cli.internal.analysis.RosterCheck;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.replay.internal.ReplayOptions;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description =
        "Shows how an order sheet was understood, and whether each order has enough matches.",
    footer = "%nExample:%n  admatch check --advertisers orders.xlsx --impressions last-week/")
final class CheckCommand extends Subcommand {
  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Mixin private ReplayOptions options = new ReplayOptions();

  @Override
  public Integer call() throws Exception {
    options.recording.requireWaitForBeacons(options.input);
    MarketRules rules = options.job.rules(0, options.input, Duration.ZERO);
    RosterFile roster = options.input.readRoster(options.advertisers, options.changes);
    try (Recording traffic =
        options.recording.isGiven()
            ? options.recording.open(
                options.input, options.job.deduplicates(), options.kind.isOpenRtb())
            : null) {
      RosterCheck check = new RosterCheck(roster, rules, traffic);
      if (json) {
        out().println(CheckOutput.json(check));
      } else {
        CheckOutput.print(check, out());
      }
      return statusByWarnings(options.recording.strict(), check.notes());
    }
  }
}
