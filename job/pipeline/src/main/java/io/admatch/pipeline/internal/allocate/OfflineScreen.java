package io.admatch.pipeline.internal.allocate;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.schema.Rejection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies the {@link ImpressionScreen} for the commands that run no Flink job. */
public final class OfflineScreen {
  private final Map<String, List<Advertiser>> roster;
  private final Deduplicator deduplicator;
  private final ImpressionScreen screen;
  private final Map<String, SeenIdsInMemory> ids = new HashMap<>();

  public OfflineScreen(MarketRules rules, Map<String, List<Advertiser>> roster) {
    this.roster = roster;
    this.deduplicator = new Deduplicator(rules);
    this.screen =
        new ImpressionScreen(deduplicator, segment -> roster.getOrDefault(segment, List.of()));
  }

  /**
   * Returns the impression, with its segment's name trimmed as the job would, or else its
   * rejection.
   */
  public Input check(Input row) throws Exception {
    Input trimmed =
        row instanceof Input.Traffic given ? PaddedSegment.trim(given, roster::containsKey) : row;
    if (!(trimmed instanceof Input.Impression impression)) {
      return trimmed;
    }
    // Without deduplication the store stays empty, and one serves all segments.
    SeenIdsInMemory seen =
        ids.computeIfAbsent(
            deduplicator.isOn() ? impression.segment() : "", segment -> new SeenIdsInMemory());
    Rejection rejection = screen.check(impression, false, seen, timer -> {});
    return rejection == null ? impression : new Input.Rejected(rejection);
  }
}
