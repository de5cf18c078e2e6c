package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.BeaconSettings;
import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.UnusableInputException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that say how to read impressions, beacons and rosters. */
public final class InputOptions {
  @Option(
      names = "--field",
      paramLabel = "NAME=PATH",
      description =
          "Where a field is: a name, a column number from 1 or a nested path, as in weight=pctr."
              + " Join several with + for the segment or the tags."
              + " A blank, as in status=, ignores a roster's column. Repeatable.")
  private Map<String, String> fields = new LinkedHashMap<>();

  @Option(
      names = "--segment",
      paramLabel = "NAME",
      description = "The segment of input that has no segment field.")
  private @Nullable String segment;

  @Option(
      names = "--weight",
      paramLabel = "W",
      description = "The predicted click rate of impressions that have no weight field.")
  private @Nullable Double weight;

  @Option(
      names = "--exchange-cpm",
      paramLabel = "CPM",
      description = "The exchange's CPM for impressions that give none. Default: 0.")
  private @Nullable Double exchangeCpm;

  @Option(
      names = "--openrtb-metric",
      paramLabel = "TYPE",
      description = "The imp.metric that is the weight. Default: click_through_rate.")
  private String metricType = BidRequests.CLICK_THROUGH_RATE;

  @Option(
      names = "--advertisers-time-format",
      paramLabel = "FORMAT",
      description = "As --time-format, but only for the roster's dates.")
  private @Nullable String rosterTimeFormat;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description =
          "The form of the times: seconds, millis, micros, nanos, iso, compact, local, day-first, month-first,"
              + " or a pattern such as 'd/M/yyyy H:mm'. Default: by each value's shape.")
  private @Nullable String timeFormat;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The time zone in which days begin, and in which times without a zone are read. Default: UTC.")
  private ZoneId zone = ZoneOffset.UTC;

  @Option(
      names = "--impressions-zone",
      paramLabel = "ZONE",
      description =
          "The zone of the impressions' and beacons' times that name none. Default: --zone.")
  private @Nullable ZoneId trafficZone;

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "A roster's column that is not to be read or warned of. Repeatable.")
  private List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--line-item-types",
      description =
          "Let Ad Manager's line item type and delivery pacing decide which orders are reservations.")
  private boolean readsLineItemTypes;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, for numbers such as 1,234 that read two ways.")
  private Numbers.@Nullable Mark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "The encoding of files that are not UTF-8, UTF-16 or Windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A sheet of the impressions' workbook. Repeatable. Default: the one that fits.")
  private List<String> sheets = new ArrayList<>();

  @Option(
      names = "--advertisers-sheet",
      paramLabel = "NAME",
      description = "A sheet of the roster's workbook. Repeatable. Default: the one that fits.")
  private List<String> rosterSheets = new ArrayList<>();

  private enum Clicks {
    PREDICTED,
    COUNTED
  }

  @Option(
      names = "--confirm-within",
      paramLabel = "DURATION",
      description =
          "Read beacons, and bill an assignment only if a beacon confirms it within this time, which is at most 24h. Default: off.")
  private @Nullable Duration wait;

  @Option(
      names = "--clicks",
      paramLabel = "predicted|counted",
      description =
          "Whether a CPC is billed by the predicted click rate or by click beacons. Default: predicted.")
  private Clicks clicks = Clicks.PREDICTED;

  /** The wait for beacons, or null if assignments are billed at once. */
  public @Nullable BeaconSettings beaconSettings() {
    if (wait == null && clicks == Clicks.COUNTED) {
      throw new UnusableInputException("--clicks counted needs --confirm-within, such as 1h");
    }
    try {
      return wait == null ? null : new BeaconSettings(wait, clicks == Clicks.COUNTED);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException("--confirm-within must be above 0 and at most 24h");
    }
  }

  public ZoneId zone() {
    return zone;
  }

  public Mapping mapping() {
    Map<String, String> known = new HashMap<>();
    fields.forEach((name, path) -> known.put(fieldNamed(name, path), path));
    if (segment != null && (segment.isBlank() || segment.length() > Limits.NAME_CHARACTERS)) {
      throw new UnusableInputException("--segment must have from 1 to 1,024 characters");
    }
    var defaults =
        new Mapping.Defaults(
            segment, amount("--weight", weight), amount("--exchange-cpm", exchangeCpm));
    return new Mapping(
        known,
        defaults,
        checked("--time-format", timeFormat),
        decimal,
        requireNonNullElse(trafficZone, zone),
        false,
        beaconSettings() == null ? Mapping.Beacons.NONE : Mapping.Beacons.AMONG_IMPRESSIONS,
        rosterOptions());
  }

  private Mapping.RosterOptions rosterOptions() {
    return new Mapping.RosterOptions(List.copyOf(ignoredColumns), readsLineItemTypes);
  }

  private static @Nullable Double amount(String option, @Nullable Double value) {
    if (value != null && !(value >= 0 && value <= Advertiser.MAX_VALUE)) {
      throw new UnusableInputException(option + " must be from 0 to 1e100");
    }
    return value == null ? null : value + 0.0;
  }

  private @Nullable String checked(String option, @Nullable String format) {
    try {
      new Times(format, zone);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(
          option
              + " is not seconds, millis, micros, nanos, iso, compact, local, day-first, month-first or a valid pattern: "
              + Texts.firstLine(e));
    }
    return format;
  }

  public String metricType() {
    return metricType;
  }

  /**
   * The mapping for the roster topic. The paths of {@code --field} do not apply there, except for
   * empty ones such as {@code status=}, which turn a field off.
   */
  public Mapping rosterTopicMapping() {
    Map<String, String> ignored = new HashMap<>(mapping().fields());
    ignored.values().removeIf(path -> !path.isEmpty());
    return new Mapping(
        ignored,
        Mapping.DEFAULT.defaults(),
        checked("--advertisers-time-format", rosterTimeFormat),
        null,
        zone,
        false,
        Mapping.Beacons.NONE,
        rosterOptions());
  }

  public FileFormat fileFormat(boolean header) {
    return new FileFormat(mapping(), header, encoding, sheets);
  }

  public RosterFile readRoster(Path file) {
    return new RosterFile(file, rosterFormat());
  }

  /** Reads orders that are not yet sold, whose goals may be blank. */
  public RosterFile readProposals(Path file) {
    return new RosterFile().add(file, rosterFormat(), RosterFile.Kind.PROPOSALS);
  }

  /** Reads a roster, its changes, or both. */
  public RosterFile readRoster(@Nullable Path file, @Nullable Path changes) {
    if (file == null && changes == null) {
      throw new UnusableInputException("Missing required option: '--advertisers=FILE'");
    }
    RosterFile roster = file == null ? new RosterFile() : readRoster(file);
    return changes == null ? roster : roster.add(changes, rosterFormat(), RosterFile.Kind.CHANGES);
  }

  private FileFormat rosterFormat() {
    Mapping mapping =
        rosterTimeFormat == null
            ? mapping()
            : mapping().withTimeFormat(checked("--advertisers-time-format", rosterTimeFormat));
    return new FileFormat(mapping.withZone(zone), true, encoding, rosterSheets);
  }

  private static String fieldNamed(String name, String path) {
    List<String> names =
        Stream.of(
                Mapping.IMPRESSION_FIELDS,
                Mapping.BEACON_FIELDS,
                Mapping.BEACON_ONLY_FIELDS,
                Mapping.ADVERTISER_FIELDS)
            .flatMap(List::stream)
            .distinct()
            .toList();
    boolean ignores =
        path.isEmpty()
            && !FieldPath.sameName(name, "advertiser")
            && Mapping.ADVERTISER_FIELDS.stream()
                .anyMatch(field -> FieldPath.sameName(field, name));
    if (!ignores && path.matches("[\\s0+,.\\[\\]]*")) {
      throw new UnusableInputException(
          "--field " + Texts.quote(name) + " needs a name, a path or a column number from 1");
    }
    return names.stream()
        .filter(field -> FieldPath.sameName(field, name))
        .findFirst()
        .orElseThrow(
            () ->
                new UnusableInputException(
                    "--field " + Texts.quote(name) + " is not one of " + String.join(", ", names)));
  }
}
