import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.TrafficHistory;
import io.admatch.replay.Replay;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Program.class is this file compiled against release 1, and output.txt what it printed there. */
public class Program {
  public static void main(String[] arguments) {
    Replay replay = Replay.run(Path.of("advertisers.csv"), Path.of("impressions.csv"), "--seed=1");
    replay.decisions().forEach(System.out::println);
    replay.metrics().forEach(System.out::println);
    List<Advertiser> roster =
        List.of(new Advertiser("a", 2, 30), new Advertiser("b", 1, 90, 0, 9000, false));
    for (String name : List.of("DOUBLING", "GREEDY", "EXPONENTIAL", "ADAPTIVE")) {
      Random random = new Random(1);
      TrafficHistory history = null;
      for (int start = 0; start < 10_000; start += 5000) {
        Strategy strategy = new Strategy(Policy.valueOf(name), 1);
        Allocator day =
            new Allocator(new Instance("s", start, start + 5000), strategy, roster, history);
        for (int time = start; time < start + 5000; time++) {
          day.offer("i" + time, time, random.nextDouble());
        }
        System.out.println(day.deliveries() + " " + day.value() + " " + day.optimum());
        history = day.history();
      }
    }
  }
}
