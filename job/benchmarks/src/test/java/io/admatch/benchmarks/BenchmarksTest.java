package io.admatch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.live.Parsers;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class BenchmarksTest {

  @Test
  void everySuiteStillRuns() {
    StringWriter out = new StringWriter();
    assertThat(Parsers.of(new Benchmarks(new PrintWriter(out))).execute("--quick")).isZero();
    assertThat(out.toString().lines().filter(line -> line.startsWith("  => "))).hasSize(51);
    assertThat(out.toString()).contains("restore ms", "Soak of").doesNotContain("NaN");
  }
}
