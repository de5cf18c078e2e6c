package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNullElse;

import io.admatch.schema.AdvertiserTotalsV4;
import org.jspecify.annotations.Nullable;

/**
 * What became of assignments that waited for beacons.
 *
 * @param withheld the matches that were refused because the ads were not being shown
 */
public record Funnel(long assigned, long shown, long credited, long clicked, long withheld) {
  /** Adds an order's row to a funnel, which is null as long as no row has had beacons. */
  static @Nullable Funnel sum(@Nullable Funnel before, AdvertiserTotalsV4 row) {
    if (row.getShown() == null) {
      return before;
    }
    Funnel next =
        new Funnel(
            row.getServed(),
            row.getShown(),
            row.getCredited(),
            requireNonNullElse(row.getClicks(), 0L),
            requireNonNullElse(row.getWithheld(), 0L));
    return before == null ? next : before.plus(next);
  }

  Funnel plus(Funnel other) {
    return new Funnel(
        assigned + other.assigned,
        shown + other.shown,
        credited + other.credited,
        clicked + other.clicked,
        withheld + other.withheld);
  }
}
