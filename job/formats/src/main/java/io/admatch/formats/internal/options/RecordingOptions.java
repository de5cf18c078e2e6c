package io.admatch.formats.internal.options;

import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.files.Recording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Which files of impressions to read. */
public final class RecordingOptions {
  @Option(
      names = "--impressions",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Impressions as CSV, TSV, JSON Lines or Avro, gzipped or not. Takes several files, a"
              + " folder, or - for standard input.")
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--no-header", description = "The impressions have no header row.")
  private boolean noHeader;

  @Option(names = "--strict", description = "Exit with status 1 if any row is rejected.")
  private boolean strict;

  public boolean isGiven() {
    return !paths.isEmpty();
  }

  public boolean strict() {
    return strict;
  }

  public Recording open(InputOptions input) {
    if (!isGiven()) {
      throw new UnusableInputException("--impressions is required");
    }
    return new Recording(paths, input.fileFormat(!noHeader));
  }
}
