package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RenewalCountsTest {
  private static Advertiser sponsorship(double from, double until) {
    return Site.flight("o", "", from, until, 0, Reservation.ASAP, 0);
  }

  @Test
  void aSponsorshipsDeliveredRunsOnFromDayToDayAndBeginsAgainWithARenewal() {
    List<Offer> offers = Site.traffic(4, 100, random -> 1);
    Site site = new Site(sponsorship(0, 2)).play(Site.between(offers, 0, 1.5));
    site.restore();
    site.play(Site.between(offers, 1.5, 2))
        .update(sponsorship(2, 4))
        .play(Site.between(offers, 2, 4));

    assertThat(site.finish().periods())
        .map(day -> (int) day.of("o").progress().delivered())
        .containsExactly(
            Site.between(offers, 0, 1).size(),
            Site.between(offers, 0, 2).size(),
            Site.between(offers, 2, 3).size(),
            Site.between(offers, 2, 4).size());
  }

  @Test
  void anEarlyRenewalCanBeTakenBackWithoutDeliveringTheFlightTwice() {
    List<Offer> offers = Site.traffic(3);
    Advertiser running = Site.even("o", "", 0, 1.75, 400);
    Advertiser renewal = Site.even("o", "", 1.75, 3, 100);
    Site site = new Site(running).play(Site.between(offers, 0, 1.2));
    site.update(renewal)
        .play(Site.between(offers, 1.2, 1.3))
        .update(running)
        .play(Site.between(offers, 1.3, 1.75));
    assertThat(site.wonBy("o")).hasSize(400);

    assertThat(site.update(renewal).play(Site.between(offers, 1.75, 3)).wonBy("o")).hasSize(500);
  }
}
