package io.admatch.benchmarks;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A publisher's whole book in one segment, under planned with the estimated optimum. */
final class BooksSuite {
  private static final Duration DAY = Duration.ofDays(1);
  static final String[] FLAGS = {"--policy=planned", "--optimum=estimate", "--window=1h"};
  private static final MarketRules RULES =
      new MarketRules(
          new Strategy(Policy.PLANNED, 1),
          new Periods(DAY, ZoneOffset.UTC),
          Duration.ofHours(1),
          Duration.ZERO,
          Duration.ZERO,
          Optimum.Choice.ESTIMATE);

  private BooksSuite() {}

  static void run(Bench bench) throws Exception {
    int size = bench.size(5_000_000);
    List<Book> books =
        List.of(
            new Book(100, 6, false, size, DAY, 1),
            new Book(1000, 60, false, size, DAY, 1),
            new Book(bench.quick() ? 500 : 5000, 300, false, size, DAY, 1),
            new Book(bench.quick() ? 600 : 60_000, 280, true, size, DAY, 1));
    try (KafkaRig rig = new KafkaRig()) {
      throughput(bench, rig, books);
      feeding(bench, rig);
    }
    slowestDecision(bench, books);
    state(bench);
  }

  private static String nameOf(Book book) {
    return Figures.count(book.orders(), "order");
  }

  /** All books have the same traffic, so it is published once. */
  private static void throughput(Bench bench, KafkaRig rig, List<Book> books) throws Exception {
    Load smallest = Load.of(books.get(0));
    PassThrough baseline = smallest.passThrough(Policy.PLANNED);
    KafkaRig.Staged traffic = rig.stage(smallest);
    List<Bench.Variant> variants = new ArrayList<>();
    variants.add(new Bench.Variant("pass-through", () -> rig.throughput(traffic, baseline)));
    for (Book book : books) {
      KafkaRig.Staged staged = rig.with(traffic, Map.of(Book.SEGMENT, book.roster()));
      variants.add(new Bench.Variant(nameOf(book), () -> rig.throughput(staged, null, FLAGS)));
    }
    bench.heading(
        "Kafka to exactly-once Kafka, one segment, planned, estimated: impressions a second");
    if (!bench.quick()) {
      // The small books warm up all the code, and a whole round would take minutes.
      variants.get(0).measure().call();
      variants.get(2).measure().call();
    }
    List<Bench.Series> series = bench.alternate(false, variants.toArray(Bench.Variant[]::new));
    bench.ratio(series.get(1), series.get(0));
    bench.ratio(series.get(2), series.get(1));
    bench.ratio(series.get(3), series.get(1));
    bench.ratio(series.get(4), series.get(1));
  }

  private static void feeding(Bench bench, KafkaRig rig) throws Exception {
    bench.heading(
        "Feeding roster rows into an open period, with an impression after every ten: ms");
    List<Bench.Series> series =
        bench.alternate(
            true,
            IntStream.of(6000, 60_000)
                .mapToObj(
                    rows ->
                        new Book(
                            bench.size(rows),
                            bench.size(rows / 200),
                            true,
                            bench.size(rows / 10),
                            DAY,
                            1))
                .map(
                    book ->
                        new Bench.Variant(
                            Figures.count(book.orders(), "row"),
                            () -> RosterFeed.millis(rig, book, FLAGS)))
                .toArray(Bench.Variant[]::new));
    bench.ratio(series.get(1), series.get(0));
  }

  private static void slowestDecision(Bench bench, List<Book> books) {
    bench.heading("In the core, over a million impressions: the slowest decision, in ms; one run");
    TextTable table = new TextTable(1, "book", "the first", "of the others");
    for (Book book : books) {
      Book shorter = book.withSize(bench.size(1_000_000));
      CoreRun run = CoreRun.of(RULES, shorter.roster(), shorter.impressions());
      table.add(
          nameOf(book),
          Bench.figure(run.firstNanos() / 1e6),
          Bench.figure(run.longestNanos() / 1e6));
    }
    table.print(bench.out());
  }

  private static void state(Bench bench) throws Exception {
    bench.heading(
        "Saved state of 1,000 orders that pay by CPM, with goals that grow with the traffic: KB");
    Bench once = new Bench(1, bench.quick(), bench.out());
    List<Bench.Series> series =
        once.alternate(false, savedState(bench.size(500_000)), savedState(bench.size(5_000_000)));
    once.ratio(series.get(1), series.get(0));
  }

  private static Bench.Variant savedState(int size) {
    Book book = new Book(1250, 75, false, size, DAY, 1);
    List<Advertiser> byCpm =
        book.roster().stream().filter(order -> order.valuePerClick() == 0).toList();
    return new Bench.Variant(
        Figures.count(size, "impression"),
        () -> CoreRun.of(RULES, byCpm, book.impressions()).savedBytes() / 1e3);
  }
}
