package io.admatch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.analysis.GeneratedBeacons;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.Advertiser;
import io.admatch.core.Beacon;
import io.admatch.core.BeaconSettings;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Reservation;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.snapshot.BeaconsFormat;
import io.admatch.core.internal.snapshot.SavedPeriod;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** What waiting for beacons costs in throughput, heap and checkpoints. */
final class BeaconsSuite {
  private static final Duration DAY = Duration.ofDays(1);
  private static final double SHARE_SHOWN = 0.75;

  private BeaconsSuite() {}

  static void run(Bench bench) throws Exception {
    // The heap is measured first, while no stopped job is still giving memory back.
    state(bench);
    throughput(bench);
  }

  private static void throughput(Bench bench) throws Exception {
    Load book = Load.of(new Book(1000, 60, false, bench.size(2_000_000), DAY, 1));
    String[] flags =
        Stream.concat(Stream.of(BooksSuite.FLAGS), Stream.of("--confirm-within=1h"))
            .toArray(String[]::new);
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged without = rig.stage(book);
      KafkaRig.Staged with =
          rig.stage(book, GeneratedBeacons.among(book.impressions().get(), SHARE_SHOWN));
      bench.heading("Kafka to exactly-once Kafka, the book of 1,000 orders: records a second");
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant(
                  "without beacons", () -> rig.throughput(without, null, BooksSuite.FLAGS)),
              new Bench.Variant("with beacons", () -> rig.throughput(with, null, flags)));
      bench.ratio(series.get(1), series.get(0));
    }
  }

  /** One sponsorship takes every impression, and all of them stay within the wait. */
  private static void state(Bench bench) {
    bench.heading("In the core, with ids of 8 characters: KB; one run");
    TextTable table = new TextTable(1, "waiting", "heap", "first checkpoint", "after 1,000 more");
    for (int waiting : new int[] {bench.size(100_000), bench.size(1_000_000)}) {
      Sponsored site = new Sponsored();
      long empty = StateRig.heapInUse();
      site.serve(waiting);
      long heap = StateRig.heapInUse() - empty;
      SavedPeriod period = new SavedPeriod(site.segment.periods().iterator().next());
      double first = site.save(period);
      site.serve(1000);
      table.add(
          Figures.count(waiting),
          Bench.figure(heap / 1e3),
          Bench.figure(first / 1e3),
          Bench.figure(site.save(period) / 1e3));
    }
    table.print(bench.out());
  }

  private static final class Sponsored {
    private static final List<Advertiser> ROSTER =
        List.of(
            new Advertiser(
                "sponsor",
                0,
                Advertiser.MAX_CAPACITY,
                Long.MIN_VALUE,
                Long.MAX_VALUE,
                false,
                "",
                5,
                0,
                Reservation.ASAP,
                0));

    private final Market market =
        new Market(
            new MarketRules(
                new Strategy(Policy.GREEDY, 1),
                new Periods(DAY, ZoneOffset.UTC),
                DAY,
                Duration.ZERO,
                Duration.ZERO,
                null,
                new BeaconSettings(Duration.ofHours(1), true)),
            name -> ROSTER,
            name -> Long.MIN_VALUE);
    private final Segment segment = market.newSegment(Book.SEGMENT);
    private final MarketListener unseen = new CoreRun.IgnoringListener();
    private long served;

    void serve(int count) {
      for (long last = served + count; served < last; served++) {
        String id = Long.toString(10_000_000 + served);
        long time = GeneratedTraffic.START + served;
        market.decide(segment, new Offer(id, time, 0.002), Long.MIN_VALUE, unseen);
        if (served % 4 > 0) {
          segment.confirm(new Beacon(Beacon.Kind.SHOWN, id, time, null), Long.MIN_VALUE, unseen);
        }
      }
    }

    double save(SavedPeriod period) {
      SavedPeriod.Changes changes = requireNonNull(period.save());
      return changes.header.length
          + BeaconsFormat.write(segment.segmentBeacons()).length
          + changes.pages.stream().mapToDouble(page -> page.length).sum();
    }
  }
}
