package io.admatch.formats.internal.files;

import io.admatch.core.BeaconSettings;
import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The command-line options that say which files of impressions to read. */
public final class RecordingOptions {
  @Option(
      names = "--impressions",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Impressions as a table, JSON, Avro, Parquet or a workbook, compressed or not. Takes"
              + " several files, a folder, or - for standard input.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--beacons",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Beacons in any of those formats, which are merged with the impressions by time.")
  private List<Path> beacons = new ArrayList<>();

  @Option(names = "--no-header", description = "The impressions have no header row.")
  private boolean noHeader;

  @Option(
      names = "--strict",
      description =
          "Exit with status 1 if any row is rejected, check has a warning, or a goal of forecast does not fit.")
  private boolean strict;

  public boolean isGiven() {
    return !paths.isEmpty();
  }

  public boolean hasBeacons() {
    return !beacons.isEmpty();
  }

  /** For a command that bills, beacons would be of no use without a wait. */
  public void requireWaitForBeacons(InputOptions input) {
    if (hasBeacons() && input.beaconSettings() == null) {
      throw new UnusableInputException("--beacons needs --confirm-within, such as 1h");
    }
  }

  public boolean strict() {
    return strict;
  }

  public Recording open(InputOptions input) {
    return open(input, false, false);
  }

  /**
   * Opens the recording that the options name.
   *
   * @param keepsLocations whether every impression carries its file and line
   * @param openRtb whether the user has said that the rows are bid requests
   */
  public Recording open(InputOptions input, boolean keepsLocations, boolean openRtb) {
    if (!isGiven()) {
      throw new UnusableInputException("--impressions is required");
    }
    return openGiven(input, keepsLocations, openRtb);
  }

  /** Opens the files for {@code feed}, which may publish beacons alone. */
  public Recording openForFeeding(InputOptions input) {
    return openGiven(input, false, false);
  }

  private Recording openGiven(InputOptions input, boolean keepsLocations, boolean openRtb) {
    for (Path path : Stream.concat(paths.stream(), beacons.stream()).toList()) {
      // Picocli takes an unknown option after such an option for one more file.
      if (path.toString().matches("--?[a-zA-Z].*") && !Files.exists(path)) {
        throw new UnusableInputException(
            "Unknown option: " + Texts.quote(path.toString().replaceFirst("=.*", "")));
      }
    }
    BeaconSettings beaconSettings = input.beaconSettings();
    FileFormat format = input.fileFormat(!noHeader);
    return new Recording(
        paths,
        format.with(format.mapping().withLocations(keepsLocations)),
        new BidRequests(input.metricType()),
        openRtb,
        beacons,
        beaconSettings == null ? null : beaconSettings.within());
  }
}
