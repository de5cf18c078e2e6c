package io.admatch.core.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.junit.jupiter.api.Test;

class WeightHistogramTest {
  @Test
  void keepsCountingBeyondThePrecisionOfAFloat() {
    WeightHistogram histogram = new WeightHistogram();
    int count = (1 << 24) + 1001;
    for (int i = 0; i < count; i++) {
      histogram.add(0.002);
    }
    WeightHistogram one = new WeightHistogram();
    one.add(0.002);
    histogram.addAll(one);
    histogram.addAll(one);
    ByteWriter out = new ByteWriter().varLong(3);
    histogram.write(out);
    assertThat(ByteReader.read(out.take(), 3, "the test", WeightHistogram::read).total())
        .isEqualTo(count + 2.0);
  }
}
