package io.admatch.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * The markets on which releases' decisions are pinned. Never change what this generates: only a
 * release itself can give the digests for other input.
 */
final class ReleasedMarket {
  static final int DAYS = 3;
  private static final long START = Scenario.INSTANCE.start();
  private static final long HOUR = Scenario.DAY / 24;

  /** Each from TARGETED on has prices, tags and CPMs too. */
  enum Kind {
    PLAIN,
    /** Plain, but for a roster that changes. */
    PLAIN_CHANGES,
    PRICED,
    /** Prices that begin at noon, and worths that keep rising, which calls on the guards. */
    RISING,
    TARGETED,
    /** Few distinct weights, prices and rates. */
    TIES,
    CANDIDATES,
    FLIGHTS,
    CHANGES;

    boolean isTargeted() {
      return compareTo(TARGETED) >= 0;
    }
  }

  private final Kind kind;
  private final int size;
  private final Random random;
  private final List<Advertiser> roster = new ArrayList<>();
  private int joined;

  ReleasedMarket(Kind kind, int size) {
    this.kind = kind;
    this.size = size;
    this.random = new Random(kind.name().hashCode() * 31L + size);
    while (roster.size() < size) {
      roster.add(advertiser("a" + joined++));
    }
  }

  static Instance day(int day) {
    return new Instance("site", START + day * Scenario.DAY, START + (day + 1) * Scenario.DAY);
  }

  int impressionsADay() {
    return size <= 20 ? 4000 : 1000;
  }

  List<Advertiser> roster() {
    return List.copyOf(roster);
  }

  private double around(double median, double spread) {
    double factor = StrictMath.exp(spread * random.nextGaussian());
    return median * (kind == Kind.TIES ? Math.ceil(factor) : factor);
  }

  private Advertiser advertiser(String id) {
    int capacity =
        size > 20 ? 1 + random.nextInt(4) : random.nextInt(5) == 0 ? 400 : 3 + random.nextInt(40);
    if (!kind.isTargeted()) {
      return new Advertiser(id, around(1, 0.7), capacity);
    }
    int pays = random.nextInt(5);
    boolean dated = kind == Kind.FLIGHTS || (kind == Kind.CHANGES && random.nextBoolean());
    long start = dated ? START + HOUR * (random.nextInt(48) - 24) : Long.MIN_VALUE;
    long end = dated ? START + HOUR * (30 + random.nextInt(50)) : Long.MAX_VALUE;
    long goal = dated && random.nextInt(4) > 0 ? 2L * capacity : 0;
    return new Advertiser(
        id,
        pays < 2 ? 0 : around(1, 0.7),
        goal > 0 && random.nextBoolean() ? Advertiser.MAX_CAPACITY : capacity,
        start,
        end,
        false,
        requiredTags(id),
        pays < 3 ? around(3, 0.5) : 0,
        goal);
  }

  private String requiredTags(String id) {
    String section = "section=" + random.nextInt(8) + "|" + random.nextInt(8);
    return switch (random.nextInt(8)) {
      case 0 -> "";
      case 1 -> "geo!=" + random.nextInt(5);
      case 2 -> "member & " + section;
      case 3 -> section + " & capped!=" + id;
      case 4 -> "interest=" + random.nextInt(6) + " & interest=" + random.nextInt(6);
      default -> section + " & geo=" + random.nextInt(5) + "|" + random.nextInt(5);
    };
  }

  /** Now and then adds, removes, pauses or rewrites advertisers, and returns whether it did. */
  boolean changeRoster() {
    if ((kind != Kind.CHANGES && kind != Kind.PLAIN_CHANGES)
        || random.nextInt(impressionsADay() / 8) > 0) {
      return false;
    }
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int index = random.nextInt(roster.size());
      Advertiser old = roster.get(index);
      Advertiser other = advertiser(old.id());
      switch (random.nextInt(5)) {
        case 0 -> roster.remove(index);
        case 1, 2 -> roster.add(advertiser("a" + joined++));
        default ->
            roster.set(
                index,
                new Advertiser(
                    old.id(),
                    other.valuePerClick(),
                    old.capacity(),
                    old.start(),
                    old.end(),
                    random.nextBoolean(),
                    other.requiredTags(),
                    other.contractCpm(),
                    old.flightCapacity()));
      }
    }
    return true;
  }

  /** One in twenty is a straggler from earlier in its day. */
  Offer offer(int day, int index) {
    double progress = (double) index / impressionsADay();
    double time = random.nextInt(20) == 0 ? progress * random.nextDouble() : progress;
    double level = kind == Kind.RISING ? StrictMath.pow(300, day == 1 ? -progress : progress) : 1;
    boolean priced =
        kind.isTargeted() || kind == Kind.PRICED || (kind == Kind.RISING && progress > 0.5);
    return new Offer(
        "i" + day + "-" + index,
        day(day).start() + (long) (time * Scenario.DAY),
        random.nextInt(100) == 0 ? 0 : level * around(0.002, 0.8),
        priced ? around(1.5, 0.6) : null,
        kind.isTargeted() ? tags() : Map.of(),
        kind == Kind.CANDIDATES && random.nextInt(4) > 0 ? candidates() : null);
  }

  private Map<String, List<String>> tags() {
    Map<String, List<String>> tags = new LinkedHashMap<>();
    tags.put("section", List.of("" + random.nextInt(8)));
    tags.put("geo", List.of("" + random.nextInt(5)));
    tags.put("interest", random.ints(random.nextInt(4), 0, 6).mapToObj(n -> "" + n).toList());
    tags.put(random.nextBoolean() ? "member" : "capped", List.of("a" + random.nextInt(size)));
    return tags;
  }

  private Map<String, Double> candidates() {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (int count = random.nextInt(15); count > 0; count--) {
      weights.put("a" + random.nextInt(size + 2), around(0.002, 0.8));
    }
    return weights;
  }
}
