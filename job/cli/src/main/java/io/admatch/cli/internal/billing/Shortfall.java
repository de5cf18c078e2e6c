package io.admatch.cli.internal.billing;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.schema.AdvertiserTotalsV4;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Explains why an order got less than was due. It counts what became of the order's matches, and
 * names a cause only if those counts show it.
 */
final class Shortfall {
  private boolean hasMatchCounts;
  private long matched;
  private @Nullable Funnel funnel;

  // The matches within the roster's capacity for a period, and those within the slots that each
  // period really had. A flight's slots are that period's share of its goal.
  private long withinOwnCapacity;
  private long withinSlots;

  // Lower bounds on where the matches went that the order did not get while it had room.
  private long toExchange;
  private long toOthers;

  void add(AdvertiserTotalsV4 row, long assignedInSegment, long passed, int ownCapacity) {
    funnel = Funnel.sum(funnel, row);
    Long matches = row.getMatched();
    if (matches == null) {
      return;
    }
    hasMatchCounts = true;
    matched += matches;
    withinOwnCapacity += Math.min(matches, ownCapacity);
    withinSlots += Math.min(matches, row.getCapacity());
    if (row.getCredited() < row.getCapacity()) {
      long missed = matches - row.getServed();
      toExchange += Math.max(0, missed - (assignedInSegment - row.getServed()));
      toOthers += Math.max(0, missed - passed);
    }
  }

  long matched() {
    return matched;
  }

  /** Says that the order has been held back for lack of beacons, or is blank if it has not. */
  String causeOfBrake() {
    return funnel == null || funnel.withheld() == 0
        ? ""
        : "Its ads were not being shown, so it was refused %s. Beacons confirmed %s of its %s."
            .formatted(
                Figures.count(funnel.withheld(), "matching impression"),
                Figures.count(funnel.shown()),
                Figures.count(funnel.assigned(), "assignment"));
  }

  /** The greatest cause of what is missing, or blank if the counts show none. */
  String cause(long delivered, long due, boolean hasPeriodGoals) {
    if (!causeOfBrake().isEmpty()) {
      return causeOfBrake();
    }
    if (funnel != null
        && delivered < due
        && funnel.assigned() >= 0.9 * matched
        && funnel.shown() < funnel.assigned()) {
      return "It was assigned %s of the %s that matched, and only %s were shown."
          .formatted(
              Figures.count(funnel.assigned()),
              Figures.count(matched),
              Figures.count(funnel.shown()));
    }
    if (!hasMatchCounts || (delivered >= due && matched > 0)) {
      return "";
    }
    if (matched == 0) {
      return "No impression matched.";
    }
    // With a goal for each period, one period's matches cannot make up for another's.
    long possible = Math.min(due, hasPeriodGoals ? withinOwnCapacity : matched);
    // The shortfall has four parts: too few matches, the order's own capacity, matches in periods
    // without slots for them, and matches that went elsewhere while it had room.
    long lacking = due - possible;
    long capped = possible - Math.min(possible, withinOwnCapacity);
    long uneven = Math.min(possible, withinOwnCapacity) - Math.min(possible, withinSlots);
    long untaken = Math.min(possible, withinSlots) - delivered;
    long greatest = Math.max(Math.max(lacking, capped), Math.max(uneven, untaken));
    if (lacking == greatest && matched < due) {
      return "Only " + Figures.count(matched, "impression") + " matched.";
    }
    String opening = "Of " + Figures.count(matched) + " that matched, ";
    if (capped == greatest) {
      return opening
          + "its capacity for each period allowed "
          + Figures.count(withinOwnCapacity)
          + " in all.";
    }
    return untaken == greatest
        ? opening + whereTheyWent()
        : opening
            + "only "
            + Figures.count(withinSlots)
            + " came in periods that had slots for them.";
  }

  private String whereTheyWent() {
    StringJoiner ways =
        new StringJoiner(" and ", "at least ", " while it had room.")
            .setEmptyValue("some went elsewhere while it had room.");
    if (toExchange > 0) {
      ways.add(Figures.count(toExchange) + " went to the exchange");
    }
    if (toOthers > 0) {
      ways.add(Figures.count(toOthers) + " went to other orders");
    }
    return ways.toString();
  }
}
