package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.admatch.core.internal.engine.Engine;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each file is what release 2 had saved after the first impressions of the {@link ReleasedMarket}
 * and policy in its name. They cover what the savepoints are too small for.
 */
class ReleasedStateTest {
  private static final int BEFORE = 500;

  static Stream<Path> saved() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/released-state/2"))) {
      return files.sorted().toList().stream();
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
    if (engine.isOptimumEstimated()) {
      // It ends with release 2's upper bound.
      assertThat(engine.optimum()).isGreaterThanOrEqualTo(expected.optimum());
    } else {
      assertThat(engine.optimum()).isCloseTo(expected.optimum(), withinPercentage(1e-7));
    }
  }

  private static Restorable restore(Path file) throws IOException {
    Restorable period = new Restorable(Policy.GREEDY, List.of());
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      period.header = Files.readAllBytes(zip.getPath("header"));
      period.flights = Files.readAllBytes(zip.getPath("flights"));
      for (int page = 0; Files.exists(zip.getPath("page-" + page)); page++) {
        period.pages.add(Files.readAllBytes(zip.getPath("page-" + page)));
      }
    }
    period.restore();
    return period;
  }
}
