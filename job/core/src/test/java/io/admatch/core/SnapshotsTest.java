package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.internal.util.UnreadableStateException;
import java.util.ArrayList;
import java.util.Arrays;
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

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Arbitraries.oneOf(Scenario.of(6, 1, 8, 300), Scenario.of(3, 3, 400, 2000));
  }

  @Property(seed = "1", tries = 200)
  void savingAndRestoringAnywhereChangesNothing(
      @ForAll("scenarios") Scenario scenario, @ForAll Policy policy, @ForAll long seed) {
    Allocator undisturbed = scenario.allocator(policy, seed);
    Restorable disturbed =
        new Restorable(
            new Strategy(policy, seed), scenario.roster(), scenario.history(policy, seed));
    Random random = new Random(seed);
    if (random.nextBoolean()) {
      disturbed.startJournal();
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
        disturbed.save();
        if (rarity == 1 || random.nextInt(3) == 0) {
          disturbed.restore();
        }
      }
      assertThat(disturbed.offer(scenario.offer(i))).isEqualTo(scenario.offer(undisturbed, i));
    }
    assertThat(disturbed.engine().ledger().value()).isEqualTo(undisturbed.value());
    assertThat(disturbed.engine().optimum()).isEqualTo(undisturbed.optimum());
    assertThat(disturbed.engine().standings()).isEqualTo(undisturbed.standings());
    assertThat(disturbed.engine().ledger().rosterChanged()).isEqualTo(undisturbed.rosterChanged());
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void savesCostWhatHasChangedAndStateStaysBounded(Policy policy) {
    Restorable period = new Restorable(policy, List.of(new Advertiser("a", 1, 5000)));
    int impressions = 100_000;
    long written = 0;
    for (int i = 1; i <= impressions; i++) {
      period.offer(new Offer("id" + i, Scenario.INSTANCE.start(), Math.pow(1.001, i)));
      written += i % 20 == 0 ? Restorable.bytes(period.save().pages) : 0;
    }
    assertThat(written / impressions).as("bytes written an impression").isLessThan(200);
    assertThat(Restorable.bytes(period.pages) / 5000)
        .as("bytes kept a slot")
        .isLessThan(policy == Policy.PLANNED ? 85 : 70);
  }

  @Test
  void aPeriodThatOnlyFillsUpIsNeverRewritten() {
    Restorable period = new Restorable(Policy.DOUBLING, List.of(new Advertiser("a", 1, 5000)));
    period.startJournal();

    for (int i = 1; i <= 5000; i++) {
      period.offer(new Offer("id" + i, Scenario.INSTANCE.start(), 1));
      if (i % 1000 == 0) {
        int earlierPages = period.pages.size();
        assertThat(period.save().firstPage).isEqualTo(earlierPages);
      }
    }
  }

  @Test
  void refusesALaterFormatAndBytesThatAreMissingOrLeftOver() {
    Restorable period = new Restorable(Policy.PLANNED, List.of(new Advertiser("a", 1, 5)));
    byte[] header = period.save().header;

    period.header = new byte[] {7};
    assertThatThrownBy(period::restore)
        .isInstanceOf(UnreadableStateException.class)
        .hasMessageContainingAll("sports", "7", "6");
    period.header = Arrays.copyOf(header, header.length + 2);
    assertThatThrownBy(period::restore)
        .isInstanceOf(UnreadableStateException.class)
        .hasMessageContainingAll("sports", "2 bytes");
    period.header = Arrays.copyOf(header, header.length - 1);
    assertThatThrownBy(period::restore)
        .isInstanceOf(UnreadableStateException.class)
        .hasMessageContaining("sports");
    period.header = header;
    period.pages.replaceAll(page -> Arrays.copyOf(page, page.length - 1));
    assertThatThrownBy(period::restore)
        .isInstanceOf(UnreadableStateException.class)
        .hasMessageContaining("sports");
  }
}
