package io.admatch.replay.internal;

import io.admatch.formats.internal.files.ImpressionsFormatOption;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.pipeline.internal.live.JobOptions;
import io.admatch.pipeline.internal.live.SettingsFile;
import java.nio.file.Path;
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
      required = true,
      description = "The roster: segment,advertiser,value_per_click, and optional terms.")
  public Path advertisers = Path.of("");

  @Mixin public RecordingOptions recording = new RecordingOptions();
  @Mixin public ImpressionsFormatOption kind = new ImpressionsFormatOption();
  @Mixin public JobOptions job = new JobOptions();
  @Mixin public InputOptions input = new InputOptions();
}
