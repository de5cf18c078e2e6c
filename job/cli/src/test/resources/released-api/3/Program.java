import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Flights;
import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Progress;
import io.admatch.core.Reservation;
import io.admatch.core.Standing;
import io.admatch.core.Strategy;
import io.admatch.replay.Replay;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Program.class is this file compiled against release 3, and output.txt what it printed there. It
 * prints nothing that is free to improve, such as an outlook or an estimated optimum.
 */
public class Program {
  private static final long DAY = 86_400_000;

  public static void main(String[] arguments) throws Exception {
    Replay replay =
        Replay.run(
            Path.of("advertisers.csv"),
            Path.of("impressions.csv"),
            "--policy=planned",
            "--exchange-cpm=20",
            "--optimum=estimate",
            "--window=1d");
    replay.decisions().forEach(System.out::println);
    for (MetricsV3 metrics : replay.metricsV3()) {
      MetricsV3 copy = MetricsV3.fromByteBuffer(metrics.toByteBuffer());
      System.out.printf(
          Locale.ROOT, "%s %.9f %s%n", copy.getScope(), copy.getValue(), copy.getOptimumEstimated());
      for (AdvertiserTotalsV3 order : copy.getAdvertisers()) {
        System.out.println(order.getAdvertiser() + " " + order.getCredited() + " " + order.getGoal());
      }
    }

    int unlimited = Advertiser.MAX_CAPACITY;
    List<Advertiser> roster =
        List.of(
            new Advertiser("even", 0, unlimited, 0, 3 * DAY, false, "", 4, 900, Reservation.EVEN, 1),
            new Advertiser("rush", 0, unlimited, 0, 3 * DAY, false, "", 2, 300, Reservation.ASAP, 0));
    Random random = new Random(1);
    Flights flights = new Flights(ZoneOffset.UTC);
    Allocator day = null;
    for (long start = 0; start < 3 * DAY; start += DAY) {
      Instance instance = new Instance("s", start, start + DAY);
      day = new Allocator(instance, new Strategy(Policy.PLANNED, 1), roster, null, flights);
      for (long time = start; time < start + DAY; time += 30_000) {
        day.offer("i" + time, time, random.nextDouble());
      }
    }
    System.out.println(day.optimumEstimated());
    for (Standing standing : day.standings()) {
      Progress progress = standing.progress();
      System.out.println(progress.delivered() + " of " + progress.goal() + " " + progress.atRisk());
    }
    roster.forEach(order -> System.out.println(order.reservation() + " " + order.reservationRank()));
  }
}
