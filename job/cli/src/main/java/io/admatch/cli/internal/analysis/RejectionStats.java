package io.admatch.cli.internal.analysis;

import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.Rejection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** How many rows were rejected for each reason, and the first of each. */
public final class RejectionStats {
  private final Map<String, Long> counts = new TreeMap<>();
  private final Map<String, String> examples = new HashMap<>();

  public void add(Rejection rejection) {
    counts.merge(rejection.getReason(), 1L, Long::sum);
    examples.computeIfAbsent(
        rejection.getReason(), reason -> placeOf(rejection) + ": " + rejection.getDetail());
  }

  private static String placeOf(Rejection rejection) {
    return rejection.getFile() != null
        ? Texts.printable(rejection.getFile(), 200) + ", line " + rejection.getLine()
        : "partition " + rejection.getPartition() + ", offset " + rejection.getOffset();
  }

  public long total() {
    return Summary.sum(counts);
  }

  public Map<String, Long> counts() {
    return counts;
  }

  public String example(String reason) {
    return examples.getOrDefault(reason, "");
  }
}
