import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Flights;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.TrafficHistory;
import io.admatch.replay.Replay;
import io.admatch.schema.MetricsV2;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Program.class is this file compiled against release 2, and output.txt what it printed there. */
public class Program {
  public static void main(String[] arguments) throws Exception {
    Replay replay =
        Replay.run(
            Path.of("advertisers.csv"),
            Path.of("impressions.csv"),
            "--policy=planned",
            "--exchange-cpm=20",
            "--window=1d");
    replay.decisions().forEach(System.out::println);
    for (MetricsV2 metrics : replay.metricsV2()) {
      MetricsV2 copy = MetricsV2.fromByteBuffer(metrics.toByteBuffer());
      System.out.printf(
          Locale.ROOT,
          "%s %.9f %.9f %s%n",
          copy.getScope(),
          copy.getExchangeValue(),
          copy.getOptimum(),
          copy.getAdvertisers());
    }
    List<Advertiser> roster =
        List.of(
            new Advertiser("clicks", 2, 30),
            new Advertiser("top", 0, 400, 0, 10_000, false, "slot=top", 900, 0),
            new Advertiser("flight", 1, 1000, 2000, 9000, false, "slot!=top", 100, 500));
    for (String name : List.of("DOUBLING", "GREEDY", "EXPONENTIAL", "ADAPTIVE", "PLANNED")) {
      Random random = new Random(1);
      Strategy strategy = new Strategy(Policy.valueOf(name), 1);
      Flights flights = new Flights();
      TrafficHistory history = null;
      for (int start = 0; start < 10_000; start += 5000) {
        Allocator day =
            new Allocator(
                new Instance("s", start, start + 5000), strategy, roster, history, flights);
        for (int time = start; time < start + 5000; time++) {
          day.offer(
              new Offer(
                  "i" + time,
                  time,
                  random.nextDouble(),
                  1000 * random.nextDouble(),
                  Map.of("slot", List.of(random.nextBoolean() ? "top" : "side")),
                  time % 10 == 0 ? Map.of("flight", random.nextDouble()) : null));
        }
        System.out.printf(
            Locale.ROOT,
            "%s %s %.6f %.6f %.6f%n",
            strategy.policy().coversMarkets(),
            day.standings(),
            day.exchangeValue(),
            day.exchangeLost(),
            day.optimum());
        history = day.history();
      }
    }
  }
}
