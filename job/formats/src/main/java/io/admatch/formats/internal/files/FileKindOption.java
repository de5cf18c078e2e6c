package io.admatch.formats.internal.files;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Lets one settings file serve a topic and its recordings. A file's format is told by its content.
 */
public final class FileKindOption {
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
