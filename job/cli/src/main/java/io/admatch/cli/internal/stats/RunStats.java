package io.admatch.cli.internal.stats;

import static java.util.stream.Collectors.joining;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Strategy;
import io.admatch.formats.internal.text.Texts;
import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The figures of one finished run, gathered from its events. */
public final class RunStats {
  private static final int MOST_UNMATCHED = 10_000;

  private final Strategy strategy;
  private final Map<String, List<Advertiser>> roster;
  private final Earnings total = new Earnings();
  private final Map<String, Earnings> segments = new TreeMap<>();
  private final Map<String, Earnings> advertisers = new HashMap<>();
  private final Map<String, Long> unmatched = new HashMap<>();
  private final RejectionStats rejections = new RejectionStats();
  private final Timeline timeline = new Timeline();
  private long late;
  private long noAdvertisers;
  private long inUnknownSegments;

  public RunStats(Strategy strategy, Map<String, List<Advertiser>> roster) {
    this.strategy = strategy;
    this.roster = roster;
  }

  public void add(Decision decision) {
    if (decision.getReason() == PassReason.LATE) {
      late++;
    } else if (decision.getReason() == PassReason.NO_ADVERTISERS) {
      noAdvertisers++;
      inUnknownSegments += roster.containsKey(decision.getSegment()) ? 0 : 1;
      if (unmatched.size() < MOST_UNMATCHED || unmatched.containsKey(decision.getSegment())) {
        unmatched.merge(decision.getSegment(), 1L, Long::sum);
      }
    }
  }

  public void add(Metrics metrics) {
    timeline.add(metrics);
    if (metrics.getScope() == Scope.PERIOD) {
      total.add(metrics);
      segments.computeIfAbsent(metrics.getSegment(), name -> new Earnings()).add(metrics);
      for (AdvertiserTotals advertiser : metrics.getAdvertisers()) {
        advertisers
            .computeIfAbsent(advertiser.getAdvertiser(), id -> new Earnings())
            .add(advertiser);
      }
    }
  }

  public Strategy strategy() {
    return strategy;
  }

  /** The worst-case share of the optimum, over the whole roster. */
  public double guarantee() {
    return strategy.guarantee(smallestCapacity(roster.values()));
  }

  public static int smallestCapacity(Collection<List<Advertiser>> segments) {
    return segments.stream().flatMap(List::stream).mapToInt(Advertiser::capacity).min().orElse(1);
  }

  public Earnings total() {
    return total;
  }

  /** All that were decided, including those that belong to no instance. */
  public long impressions() {
    return total.impressions + inUnknownSegments + late;
  }

  /** By reason. NO_GAIN is derived, since its records may have been left out. */
  public Map<String, Long> passes() {
    Map<String, Long> passes = new LinkedHashMap<>();
    passes.put(PassReason.NO_GAIN.name(), impressions() - total.served - noAdvertisers - late);
    passes.put(PassReason.NO_ADVERTISERS.name(), noAdvertisers);
    passes.put(PassReason.LATE.name(), late);
    passes.values().removeIf(count -> count == 0);
    return passes;
  }

  /** A warning if a segment is not in the roster, or most impressions found no advertisers. */
  public Optional<String> unmatchedWarning() {
    boolean most = noAdvertisers * 2 > impressions();
    if (!most && inUnknownSegments == 0) {
      return Optional.empty();
    }
    Stream<String> busiest =
        unmatched.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(Map.Entry::getKey);
    return Optional.of(
        "%s found no advertisers. Unmatched segments: %s. The roster has: %s."
            .formatted(
                most ? "Most impressions" : Figures.count(noAdvertisers, "impression"),
                firstFew(busiest, unmatched.size()),
                firstFew(roster.keySet().stream(), roster.size())));
  }

  private static String firstFew(Stream<String> names, int count) {
    return names.limit(8).map(Texts::quote).collect(joining(", ")) + (count > 8 ? " and more" : "");
  }

  public Map<String, Earnings> segments() {
    return segments;
  }

  public Map<String, Earnings> advertisers() {
    return advertisers;
  }

  public RejectionStats rejections() {
    return rejections;
  }

  public Timeline timeline() {
    return timeline;
  }
}
