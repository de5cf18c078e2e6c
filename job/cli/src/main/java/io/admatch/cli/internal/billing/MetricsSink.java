package io.admatch.cli.internal.billing;

import io.admatch.schema.MetricsV3;
import java.io.IOException;

/** Takes records as they are read. */
public interface MetricsSink {
  void add(MetricsV3 record) throws IOException;
}
