package io.admatch.formats.internal.files;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --impressions-format} option of the commands that read files. It accepts every topic
 * format, so that one settings file can serve a topic and its recordings. Only {@code openrtb} has
 * an effect, because a file's format is detected from its content.
 */
public final class ImpressionsFormatOption {
  private enum Kind {
    AVRO,
    AVRO2,
    CONFLUENT,
    JSON,
    OPENRTB
  }

  @Option(
      names = "--impressions-format",
      paramLabel = "FORMAT",
      description = "openrtb reads bid requests, even if they have admatch's own fields too.")
  private @Nullable Kind kind;

  public boolean isOpenRtb() {
    return kind == Kind.OPENRTB;
  }
}
