package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.snapshot.FlightFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SnapshotsTest {

  /** Keeps what is saved, as the job's state does. */
  static final class Store {
    byte[] flights;
    byte[] summary;
    final List<byte[]> pages = new ArrayList<>();

    long save(Allocator allocator) {
      Snapshots.Save save = Snapshots.save(allocator);
      if (save.replacesPages) {
        pages.clear();
      }
      pages.addAll(save.pages);
      summary = save.summary;
      ByteWriter counts = new ByteWriter().varLong(1);
      FlightFormat.write(allocator.engine.ledger().flights, counts);
      flights = counts.take();
      return bytes(save.pages);
    }

    Allocator restore() {
      Flights restored = new Flights();
      Snapshots.restoreFlights(flights, restored);
      return Snapshots.restore(Scenario.INSTANCE.segment(), summary, pages, restored);
    }
  }

  private static long bytes(List<byte[]> pages) {
    return pages.stream().mapToLong(page -> page.length).sum();
  }

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Arbitraries.oneOf(Scenario.of(6, 1, 8, 300), Scenario.of(3, 3, 400, 2000));
  }

  @Property(seed = "1", tries = 200)
  void savingAndRestoringAnywhereChangesNothing(
      @ForAll("scenarios") Scenario scenario, @ForAll Policy policy, @ForAll long seed) {
    Allocator undisturbed = scenario.allocator(policy, seed);
    Allocator disturbed = scenario.allocator(policy, seed);
    Store store = new Store();
    Random random = new Random(seed);
    if (random.nextBoolean()) {
      Snapshots.expectSaves(disturbed);
    }
    int rarity = scenario.weights().size() < 100 ? 1 : 1 + random.nextInt(60);
    for (int i = 0; i < scenario.weights().size(); i++) {
      if (random.nextInt(150) == 0) {
        List<Advertiser> roster = new ArrayList<>(scenario.roster());
        roster.set(0, new Advertiser("joiner" + random.nextInt(3), 1.5, 4));
        undisturbed.updateRoster(roster);
        disturbed.updateRoster(roster);
      }
      if (random.nextInt(rarity) == 0) {
        store.save(disturbed);
        disturbed = rarity == 1 || random.nextInt(3) == 0 ? store.restore() : disturbed;
      }
      assertThat(scenario.offer(disturbed, i)).isEqualTo(scenario.offer(undisturbed, i));
    }
    assertThat(disturbed.value()).isEqualTo(undisturbed.value());
    assertThat(disturbed.optimum()).isEqualTo(undisturbed.optimum());
    assertThat(disturbed.deliveries()).isEqualTo(undisturbed.deliveries());
    assertThat(disturbed.rosterChanged()).isEqualTo(undisturbed.rosterChanged());
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void savesCostWhatHasChangedAndStateStaysBounded(Policy policy) {
    Allocator allocator =
        new Allocator(
            Scenario.INSTANCE, new Strategy(policy, 1), List.of(new Advertiser("a", 1, 5000)));
    Store store = new Store();
    int impressions = 100_000;
    long written = 0;
    for (int i = 1; i <= impressions; i++) {
      allocator.offer("id" + i, 0, Math.pow(1.001, i));
      written += i % 20 == 0 ? store.save(allocator) : 0;
    }
    assertThat(written / impressions).as("bytes written an impression").isLessThan(200);
    assertThat(bytes(store.pages) / 5000)
        .as("bytes kept a slot")
        .isLessThan(policy == Policy.PLANNED ? 85 : 70);
  }

  @Test
  void aPeriodThatOnlyFillsUpIsNeverRewritten() {
    Allocator allocator =
        new Allocator(
            Scenario.INSTANCE,
            new Strategy(Policy.DOUBLING, 1),
            List.of(new Advertiser("a", 1, 5000)));
    Snapshots.expectSaves(allocator);

    for (int i = 1; i <= 5000; i++) {
      allocator.offer("id" + i, 0, 1);
      if (i % 1000 == 0) {
        assertThat(Snapshots.save(allocator).replacesPages).isFalse();
      }
    }
  }

  @Test
  void refusesALaterFormat() {
    assertThatThrownBy(() -> Snapshots.restore("sports", new byte[] {4}, List.of(), new Flights()))
        .hasMessage("segment sports was saved in format 4; this release reads up to format 3");
  }
}
