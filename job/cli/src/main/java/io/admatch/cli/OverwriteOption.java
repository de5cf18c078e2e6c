package io.admatch.cli;

import picocli.CommandLine.Option;

/** Whether earlier results may be replaced. */
final class OverwriteOption {
  @Option(names = "--overwrite", description = "Replace earlier results in the output folder.")
  boolean allowed;
}
