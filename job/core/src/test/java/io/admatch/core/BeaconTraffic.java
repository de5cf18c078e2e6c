package io.admatch.core;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Impressions and the beacons that they would send whichever order got them, in time order. */
final class BeaconTraffic {
  record Event(long time, Offer offer, Beacon beacon) {}

  final List<Event> events = new ArrayList<>();

  /** The ids of the impressions that are shown within an hour, and of those clicked within it. */
  final Set<String> shown = new HashSet<>();

  final Set<String> clicked = new HashSet<>();

  static MarketRules rules(Policy policy, Duration wait, boolean countsClicks) {
    return new MarketRules(
        new Strategy(policy, 1),
        new Periods(Duration.ofDays(1), ZoneOffset.UTC),
        Duration.ofHours(1),
        Duration.ZERO,
        Duration.ZERO,
        null,
        new BeaconSettings(wait, countsClicks));
  }

  /** Most beacons come within seconds, one in ten within half an hour, and some far too late. */
  BeaconTraffic(List<Offer> offers, long seed, ToDoubleFunction<Offer> shareShown) {
    Random random = new Random(seed);
    for (Offer offer : offers) {
      events.add(new Event(offer.timestamp(), offer, null));
      if (random.nextDouble() < shareShown.applyAsDouble(offer)) {
        int kind = random.nextInt(100);
        long delay = kind == 0 ? 3 * Site.HOUR : 1 + random.nextInt(kind < 10 ? 1_800_000 : 5000);
        boolean isClicked = random.nextInt(10) == 0;
        if (!isClicked || random.nextInt(5) > 0) {
          add(offer, Beacon.Kind.SHOWN, delay, random);
        }
        if (isClicked) {
          add(offer, Beacon.Kind.CLICK, delay + random.nextInt(60_000), random);
        }
      }
    }
    events.sort(Comparator.comparingLong(Event::time));
  }

  private void add(Offer offer, Beacon.Kind kind, long delay, Random random) {
    for (int times = random.nextInt(10) == 0 ? 2 : 1; times > 0; times--) {
      long time = offer.timestamp() + delay + times;
      events.add(new Event(time, null, new Beacon(kind, offer.id(), time, null)));
    }
    if (delay < Site.HOUR) {
      shown.add(offer.id());
      if (kind == Beacon.Kind.CLICK) {
        clicked.add(offer.id());
      }
    }
  }

  static void play(Event event, Site site) {
    if (event.offer() != null) {
      site.play(List.of(event.offer()));
    } else {
      site.confirm(event.beacon());
    }
  }

  Site playOn(Site site) {
    events.forEach(event -> play(event, site));
    return site.finish();
  }
}
