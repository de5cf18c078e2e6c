package io.admatch.pipeline.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.flink.FlinkVersion;
import org.junit.jupiter.api.Test;

class FlinkVersionsTest {
  @Test
  void onlyAVersionOutsideTheOperationsPagesTableGetsAWarning() throws IOException {
    String page = Files.readString(Path.of("../../docs/operations.md"));

    assertThat(Pattern.compile("\\| Flink (\\d+\\.\\d+)").matcher(page).results())
        .map(row -> row.group(1))
        .containsExactlyInAnyOrderElementsOf(FlinkVersions.TESTED);
    assertThat(FlinkVersions.warningFor(FlinkVersion.current().toString())).isEmpty();
    assertThat(FlinkVersions.warningFor("2.0")).get().asString().contains("Flink 2.0");
  }
}
