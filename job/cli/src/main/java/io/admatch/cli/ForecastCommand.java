package io.admatch.cli;

import io.admatch.cli.internal.analysis.ForecastOutput;
import io.admatch.cli.internal.analysis.SalesForecast;
import io.admatch.cli.internal.billing.DeliveredSoFar;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.live.JobOptions;
import io.admatch.pipeline.internal.live.KafkaOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forecast",
    description =
        "Says whether the booked orders will be delivered, and how much a new order can have.",
    footer =
        "%nExample:%n  admatch forecast --advertisers orders.csv --impressions last-weeks.csv --propose new.csv")
final class ForecastCommand extends Subcommand {
  private static final double MOST_SAMPLE = 1e9;
  private static final int LAST_YEAR = 9999;

  @Mixin SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      required = true,
      description = "The roster of the orders that are booked.")
  private Path advertisers = Path.of("");

  @Option(
      names = "--propose",
      paramLabel = "FILE",
      description =
          "Orders that are not yet sold, in any roster format. Each is judged alone, and its goal may be blank.")
  private @Nullable Path proposals;

  @Option(
      names = "--from",
      paramLabel = "DAY",
      description =
          "The first day in --zone, such as 2026-03-16. Default: the day after the traffic ends.")
  private @Nullable LocalDate from;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "The traffic holds one impression in N. Default: 1.")
  private double sample = 1;

  @Option(
      names = "--metrics",
      paramLabel = "FILE",
      description =
          "A metrics file from admatch record or replay, which says what running orders have delivered. Default: the topic if --bootstrap-servers is given, and else they are taken to be on pace.")
  private @Nullable Path metrics;

  @Option(names = "--json", description = "Print JSON instead of tables.")
  private boolean json;

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private JobOptions job = new JobOptions();
  @Mixin private InputOptions input = new InputOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() throws Exception {
    if (!(sample >= 1 && sample <= MOST_SAMPLE)) {
      throw new UnusableInputException(
          "--sample must be from 1 to 1e9: for one impression in a hundred, give 100");
    }
    if (from != null && (from.getYear() < 1970 || from.getYear() > LAST_YEAR)) {
      throw new UnusableInputException("--from must be in the years 1970 to 9999");
    }
    MarketRules rules = job.rules(0, input, Duration.ZERO);
    RosterFile roster = input.readRoster(advertisers);
    RosterFile proposed = proposals == null ? null : input.readProposals(proposals);
    try (Recording traffic =
        recording.open(input, job.deduplicates(), kafka.hasOpenRtbImpressions())) {
      SalesForecast forecast = new SalesForecast(roster, proposed, traffic, rules, from, sample);
      forecast.judge(
          metrics == null && !kafka.namesBrokers()
              ? DeliveredSoFar.UNKNOWN
              : DeliveredSoFar.read(
                  metrics, kafka, roster.segments(), input.zone(), forecast.firstDay()));
      if (json) {
        ForecastOutput.printJson(forecast, out());
      } else {
        ForecastOutput.print(forecast, out());
      }
      return recording.strict() && forecast.misfits() > 0
          ? failStrict(Figures.count(forecast.misfits(), "goal") + " cannot be met")
          : 0;
    }
  }
}
