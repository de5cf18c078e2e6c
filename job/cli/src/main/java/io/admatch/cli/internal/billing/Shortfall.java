package io.admatch.cli.internal.billing;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.schema.AdvertiserTotalsV3;
import java.util.StringJoiner;

/**
 * Counts what became of an order's matches, and gives only such causes of a shortfall as that
 * shows.
 */
final class Shortfall {
  private boolean isKnown;
  private long matched;

  // The matches that fitted its own capacity, and those that fitted each period's part of its goal.
  private long withinCap;
  private long withinSlots;

  // Of the matches that it did not get while it had room, the least that can have gone each way.
  private long toExchange;
  private long toOthers;

  void add(AdvertiserTotalsV3 row, long assignedToAll, long passed, int ownCapacity) {
    Long matches = row.getMatched();
    if (matches == null) {
      return;
    }
    isKnown = true;
    matched += matches;
    withinCap += Math.min(matches, ownCapacity);
    withinSlots += Math.min(matches, row.getCapacity());
    if (row.getCredited() < row.getCapacity()) {
      long missed = matches - row.getServed();
      toExchange += Math.max(0, missed - (assignedToAll - row.getServed()));
      toOthers += Math.max(0, missed - passed);
    }
  }

  long matched() {
    return matched;
  }

  /** The greatest cause of what is missing, or blank if the counts show none. */
  String cause(long delivered, long due, boolean hasDailyGoals) {
    if (!isKnown || (delivered >= due && matched > 0)) {
      return "";
    }
    if (matched == 0) {
      return "No impression matched.";
    }
    // With a goal for each period, one period's matches cannot make up for another's.
    long possible = Math.min(due, hasDailyGoals ? withinCap : matched);
    long lacking = due - possible;
    long capped = possible - Math.min(possible, withinCap);
    long uneven = Math.min(possible, withinCap) - Math.min(possible, withinSlots);
    long untaken = Math.min(possible, withinSlots) - delivered;
    long greatest = Math.max(Math.max(lacking, capped), Math.max(uneven, untaken));
    if (lacking == greatest && matched < due) {
      return "Only " + Figures.count(matched, "impression") + " matched.";
    }
    String lead = "Of " + Figures.count(matched) + " that matched, ";
    if (capped == greatest) {
      return lead + "its capacity for each period allowed " + Figures.count(withinCap) + " in all.";
    }
    return untaken == greatest
        ? lead + whereTheyWent()
        : lead + "only " + Figures.count(withinSlots) + " came in periods that had slots for them.";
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
