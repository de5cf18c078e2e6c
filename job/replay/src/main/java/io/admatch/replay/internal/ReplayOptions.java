package io.admatch.replay.internal;

import io.admatch.formats.internal.files.ImpressionsFormatOption;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.pipeline.internal.live.JobOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape a replay's results. */
@Command
public final class ReplayOptions {
  @Mixin public SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      description = "The roster: a file with one row for each order, such as an order sheet.")
  public @Nullable Path advertisers;

  @Option(
      names = "--changes",
      paramLabel = "FILE",
      description =
          "Roster rows with a field changed_at. Each acts just before its segment's first impression at or after that time.")
  public @Nullable Path changes;

  @Mixin public RecordingOptions recording = new RecordingOptions();
  @Mixin public ImpressionsFormatOption kind = new ImpressionsFormatOption();
  @Mixin public JobOptions job = new JobOptions();
  @Mixin public InputOptions input = new InputOptions();
}
