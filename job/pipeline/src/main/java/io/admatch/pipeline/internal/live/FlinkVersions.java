package io.admatch.pipeline.internal.live;

import java.util.List;
import java.util.Optional;

/** The versions of Flink on which the cluster jar is tested, as the operations page lists them. */
final class FlinkVersions {
  static final List<String> TESTED = List.of("1.20", "2.1", "2.2", "2.3");

  private FlinkVersions() {}

  /** Takes a version without its patch number, such as 2.2. */
  static Optional<String> warningFor(String version) {
    return TESTED.contains(version)
        ? Optional.empty()
        : Optional.of(
            "admatch has not been tested on Flink %s, only on %s. It uses some of Flink's internal classes, so compare its output with a replay before you bill from it."
                .formatted(version, String.join(", ", TESTED)));
  }
}
