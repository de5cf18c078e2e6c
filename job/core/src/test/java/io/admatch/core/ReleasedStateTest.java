package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.admatch.core.internal.market.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each file is what a release had saved after the first impressions of the {@link ReleasedMarket}
 * and policy in its name. They cover what the savepoints are too small for.
 */
class ReleasedStateTest {
  private static final Path RELEASED = Path.of("src/test/resources/released-state");
  private static final int BEFORE = 500;

  /** The book whose state release 3 saved after {@link #SAVED_AT_DAY} days of traffic. */
  static final Advertiser[] RESERVATIONS = {
    Site.even("week", "", 0, 7, 5000),
    Site.even("mornings", "morning", 1, 6, 500),
    Site.flight("rush", "third", 2, 5, 1200, Reservation.ASAP, 1),
    Site.even("later", "third", 4, 7, 600),
    new Advertiser("clicks", 3, 100)
  };

  static final double SAVED_AT_DAY = 2.5;

  static Stream<Path> saved() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files
          .filter(file -> file.toString().matches(".*-\\d+-[A-Z]+\\.zip"))
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("saved")
  void goesOnAsIfItHadNeverStopped(Path file) throws IOException {
    String[] name = file.getFileName().toString().split("[-.]", -1);
    ReleasedMarket market =
        new ReleasedMarket(ReleasedMarket.Kind.valueOf(name[0]), Integer.parseInt(name[1]));
    Restorable undisturbed = new Restorable(Policy.valueOf(name[2]), market.roster());
    Restorable restored = restore(file);
    for (int index = 0; index < 2 * BEFORE; index++) {
      if (market.changeRoster()) {
        undisturbed.updateRoster(market.roster());
        if (index >= BEFORE) {
          restored.updateRoster(market.roster());
        }
      }
      Offer offer = market.offer(0, index);
      Assignment expected = undisturbed.offer(offer);
      if (index >= BEFORE) {
        assertThat(restored.offer(offer)).as(offer.id()).isEqualTo(expected);
        if (index % 200 == 0) {
          restored.saveAndRestore();
        }
      }
    }
    Engine engine = restored.engine();
    Engine expected = undisturbed.engine();
    assertThat(engine.standings()).isEqualTo(expected.standings());
    assertThat(engine.isOptimumEstimated()).isEqualTo(expected.isOptimumEstimated());
    if (engine.isOptimumEstimated() && file.getParent().endsWith("2")) {
      // It ends with release 2's upper bound.
      assertThat(engine.optimum()).isGreaterThanOrEqualTo(expected.optimum());
    } else {
      assertThat(engine.optimum()).isCloseTo(expected.optimum(), withinPercentage(1e-7));
    }
  }

  /** Pacing is free to improve, so only the goals are held, and not each decision. */
  @Test
  void flightsThatRelease3BeganFinishInFull() {
    Site site =
        new Site(RESERVATIONS)
            .restore(new ReleasedState(RELEASED.resolve("3/reservations.zip")), Site.at(2))
            .play(Site.between(Site.traffic(7), SAVED_AT_DAY, 7))
            .finish();

    Map<String, Progress> last = new HashMap<>();
    site.periods().stream()
        .flatMap(period -> period.standings().stream())
        .filter(standing -> standing.progress() != null)
        .forEach(standing -> last.put(standing.delivery().advertiser(), standing.progress()));
    assertThat(last)
        .hasSize(4)
        .allSatisfy((id, progress) -> assertThat(progress.delivered()).isEqualTo(progress.goal()));
    assertThat(site.wonBy("week")).as("what release 3 had left to do").hasSize(5000 - 1994);
  }

  private static Restorable restore(Path file) {
    ReleasedState state = new ReleasedState(file);
    Restorable period = new Restorable(Policy.GREEDY, List.of());
    period.header = state.read("header");
    period.flights = state.read("flights");
    period.pages.addAll(state.pages());
    period.restore();
    return period;
  }
}
