package io.admatch.cli;

import io.admatch.cli.internal.analysis.InputNotes;
import io.admatch.cli.internal.analysis.RejectionStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.core.Advertiser;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.live.KafkaOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import io.admatch.pipeline.internal.source.RosterTopic;
import io.admatch.replay.internal.RecordingSurvey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "feed",
    description = "Publishes impressions, beacons or a roster of orders from files to Kafka.",
    footer = "%nExample:%n  admatch feed --bootstrap-servers localhost:9092 --impressions day.csv")
final class FeedCommand extends Subcommand {
  @Mixin SettingsFile settingsFile = new SettingsFile();
  @Mixin private RecordingOptions recording = new RecordingOptions();

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "The most records to publish in a second. Default: no limit.")
  private double rate = Double.POSITIVE_INFINITY;

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      description = "A roster to publish to the advertisers topic, before any impression.")
  private @Nullable Path advertisers;

  @Option(
      names = "--remove-missing",
      description = "Also remove from the topic every order that is not in the roster file.")
  private boolean removeMissing;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private InputOptions input = new InputOptions();

  @Override
  public Integer call() throws IOException {
    boolean hasTraffic = recording.isGiven() || recording.hasBeacons();
    if (advertisers == null && !hasTraffic) {
      throw new UnusableInputException("give --impressions, --beacons or --advertisers");
    }
    if (advertisers == null && removeMissing) {
      throw new UnusableInputException("--remove-missing needs --advertisers");
    }
    if (!(rate > 0)) {
      throw new UnusableInputException("--rate must be above 0");
    }
    Map<String, List<Advertiser>> roster = advertisers == null ? Map.of() : readRoster(advertisers);
    try (Recording impressions = hasTraffic ? recording.openForFeeding(input) : null) {
      // Both files are read through first: what has been published cannot be taken back.
      long rows = impressions == null ? 0 : countRows(impressions);
      if (impressions != null) {
        impressions.notes().forEach(out()::println);
      }
      try (Feeder feeder = new Feeder(kafka.access(), Double.isFinite(rate))) {
        if (!roster.isEmpty()) {
          publishRoster(feeder, roster);
        }
        return impressions == null ? 0 : publishImpressions(feeder, impressions, rows);
      }
    }
  }

  private Map<String, List<Advertiser>> readRoster(Path path) {
    RosterFile file = input.readRoster(path);
    file.notes().forEach(out()::println);
    if (!file.notes().isEmpty()) {
      out().println(InputNotes.SEE_CHECK);
    }
    return file.segments();
  }

  private long countRows(Recording impressions) throws IOException {
    try (ProgressDisplay progress = new ProgressDisplay("Checking", ProgressDisplay.UNKNOWN)) {
      return new RecordingSurvey(
              impressions, new Periods(Duration.ofDays(1), input.zone()), row -> progress.step())
          .rows();
    }
  }

  private void publishRoster(Feeder feeder, Map<String, List<Advertiser>> roster) {
    RosterTopic topic = kafka.rosterTopic(input);
    feeder.earlyRenewalsIn(roster, topic).forEach(out()::println);
    int published = feeder.publish(roster, topic);
    out().println("Published " + Figures.count(published, "order") + " to " + topic.topic());
    if (removeMissing) {
      out().println("Removed " + Figures.count(feeder.removeAllBut(roster, topic), "order"));
    }
  }

  private int publishImpressions(Feeder feeder, Recording impressions, long rows)
      throws IOException {
    String topic = kafka.topics().impressions();
    TopicFormat format = kafka.impressionFormat(input, false).format();
    RejectionStats rejections = new RejectionStats();
    long beacons = 0;
    try (ProgressDisplay progress = new ProgressDisplay("Publishing", rows);
        Recording.Cursor cursor = impressions.read()) {
      Consumer<Input.Traffic> publisher = feeder.publisher(topic, format, rate, input.mapping());
      for (Input row = cursor.next(); row != null; row = cursor.next()) {
        if (row instanceof Input.Rejected rejected) {
          rejections.add(rejected.rejection());
        } else {
          publisher.accept((Input.Traffic) row);
          beacons += row instanceof Input.Beacon ? 1 : 0;
        }
        progress.step();
      }
      feeder.flush();
    }
    String published =
        Figures.count(rows - rejections.total() - beacons, "impression")
            + (beacons == 0 ? "" : " and " + Figures.count(beacons, "beacon"));
    out().println("Published " + published + " to " + topic);
    Summary.print(rejections, out());
    return statusByRejections(recording.strict(), rejections.total());
  }
}
