package io.admatch.cli.internal.billing;

import io.admatch.schema.MetricsV3;
import org.jspecify.annotations.Nullable;

/** The latest window of a period that has not closed, and what its windows add up to. */
final class OpenWindows {
  MetricsV3 latest;

  /** The record up to which the orders' times have been drawn. */
  @Nullable MetricsV3 lastCharted;

  long assigned;
  long passed;

  /** Since that record. */
  long unchartedImpressions;

  OpenWindows(MetricsV3 first) {
    latest = first;
  }

  void add(MetricsV3 window) {
    latest = window;
    assigned += window.getAssigned();
    passed += window.getPassed();
    unchartedImpressions += window.getImpressions();
  }
}
