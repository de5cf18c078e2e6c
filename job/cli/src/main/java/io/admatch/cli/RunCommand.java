package io.admatch.cli;

import io.admatch.cli.internal.run.LiveRun;
import io.admatch.cli.internal.run.RunCounters;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.cli.internal.terminal.StopSignal;
import io.admatch.pipeline.internal.live.LiveOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = {
      "Runs the live job, with Flink in this process, until Ctrl-C.",
      "Started again on the same --checkpoint-dir, it resumes."
    },
    footer =
        "%nExample:%n  admatch run --bootstrap-servers localhost:9092 --advertisers orders.csv"
            + " --checkpoint-dir state")
final class RunCommand extends Subcommand {
  @Mixin private LiveOptions options = new LiveOptions();

  @Override
  public Integer call() throws Exception {
    try (StopSignal stop = new StopSignal()) {
      RunCounters totals =
          new LiveRun(options, err()).run(stop::isRequested, ProgressDisplay.UNKNOWN);
      totals.print(options.input.beaconSettings() != null, out());
    }
    return 0;
  }
}
