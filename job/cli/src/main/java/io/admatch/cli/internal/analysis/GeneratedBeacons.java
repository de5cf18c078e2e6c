package io.admatch.cli.internal.analysis;

import io.admatch.core.Beacon;
import io.admatch.formats.internal.events.Input;
import java.util.Comparator;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Adds to made-up impressions the beacons that they would send whichever order got them. */
public final class GeneratedBeacons {
  /** One ad in this many is shown only when the reader scrolls to it, within half an hour. */
  private static final int SLOW_ONE_IN = 25;

  private static final int MILLIS_IF_SLOW = 1_800_000;
  private static final int MILLIS_IF_QUICK = 4000;
  private static final int MILLIS_TO_A_CLICK = 60_000;

  private final Random random = new Random(1);
  private final PriorityQueue<Input.Beacon> onTheirWay =
      new PriorityQueue<>(Comparator.comparingLong(Input.Beacon::timestamp));
  private final double shareShown;

  private GeneratedBeacons(double shareShown) {
    this.shareShown = shareShown;
  }

  /** Returns impressions that are in time order with their beacons, in time order too. */
  public static Stream<Input.Traffic> among(
      Stream<Input.Impression> impressions, double shareShown) {
    GeneratedBeacons beacons = new GeneratedBeacons(shareShown);
    return Stream.concat(
        impressions.mapMulti(beacons::add),
        Stream.generate(beacons.onTheirWay::poll).takeWhile(Objects::nonNull));
  }

  private void add(Input.Impression impression, Consumer<Input.Traffic> out) {
    while (!onTheirWay.isEmpty() && onTheirWay.element().timestamp() < impression.timestamp()) {
      out.accept(onTheirWay.remove());
    }
    out.accept(impression);
    if (random.nextDouble() < shareShown) {
      long time =
          impression.timestamp()
              + random.nextInt(random.nextInt(SLOW_ONE_IN) == 0 ? MILLIS_IF_SLOW : MILLIS_IF_QUICK);
      send(Beacon.Kind.SHOWN, impression, time);
      if (random.nextDouble() < impression.weight()) {
        send(Beacon.Kind.CLICK, impression, time + random.nextInt(MILLIS_TO_A_CLICK));
      }
    }
  }

  private void send(Beacon.Kind kind, Input.Impression impression, long time) {
    onTheirWay.add(
        new Input.Beacon(impression.segment(), new Beacon(kind, impression.id(), time, null)));
  }
}
