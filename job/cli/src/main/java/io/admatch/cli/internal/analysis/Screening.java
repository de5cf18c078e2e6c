package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Repeats;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.formats.internal.events.Screen;
import io.admatch.schema.Rejection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rejects, outside Flink, the impressions that the job's operator would. */
public final class Screening {
  private final Map<String, List<Advertiser>> roster;
  private final Repeats repeats;
  private final Screen screen;
  private final Map<String, IdsInMemory> ids = new HashMap<>();

  public Screening(MarketRules rules, Map<String, List<Advertiser>> roster) {
    this.roster = roster;
    this.repeats = new Repeats(rules);
    this.screen = new Screen(repeats, segment -> roster.getOrDefault(segment, List.of()));
  }

  /** Returns the impression under its roster's name for the segment, or its rejection. */
  public Input check(Input row) throws Exception {
    if (!(row instanceof Input.Impression given)) {
      return row;
    }
    Input.Impression impression = PaddedSegment.trim(given, roster::containsKey);
    // Without deduplication the store stays empty, and one serves all segments.
    IdsInMemory seen =
        ids.computeIfAbsent(
            repeats.isOn() ? impression.segment() : "", segment -> new IdsInMemory());
    Rejection rejection = screen.check(impression, false, seen, timer -> {});
    return rejection == null ? impression : new Input.Rejected(rejection);
  }
}
