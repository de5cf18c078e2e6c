package io.admatch.core.internal.beacon;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * What beacons have taught about one order, over all periods: the share of its ads that is shown,
 * how many of its waiting assignments will yet be confirmed, and whether its ads have stopped being
 * shown. It never learns from a withdrawal, because a watermark can set the time of that.
 */
public final class OrderBeacons {
  /** The segment's share shown counts as this many of the order's own assignments. */
  private static final double WEIGHT_OF_SEGMENT = 10;

  /** The share shown is averaged over about this many assignments. */
  private static final double MEMORY = 2000;

  private static final double LEAST_SHARE = 0.05;
  private static final double GREATEST_SHARE = 0.99;

  // The brake comes on once the assignments since the last confirmed one should have brought this
  // many beacons, and are at least so many. Chance does that less than once in 100,000 times.
  private static final double MISSING_BEACONS = 12;
  private static final double FEWEST_SILENT = 30;

  /** A braked order may have one in this many matches, as a probe. */
  private static final int MATCHES_PER_PROBE = 64;

  private final SegmentBeacons segment;
  private final Cohorts cohorts = new Cohorts();
  private final DelayCurve delays;

  // The assignments before the serial silentFrom, and their beacons. Older ones count less.
  private double assigned;
  private double confirmed;

  /** The serial after the latest one that has been confirmed. */
  private long silentFrom;

  private double shareShown;
  private boolean isBraked;
  private int matchesSinceProbe;
  private long lastUsed;

  OrderBeacons(SegmentBeacons segment) {
    this.segment = segment;
    this.delays = new DelayCurve(segment.delays());
    this.shareShown = segment.shareShown();
  }

  /** The share of the order's assignments that a beacon confirms, while its ads are being shown. */
  public double shareShown() {
    return shareShown;
  }

  boolean isBraked() {
    return isBraked;
  }

  long lastUsed() {
    return lastUsed;
  }

  /** Counts a match, and returns whether the brake lets the order have it. */
  boolean mayTakeMatch() {
    matchesSinceProbe = Math.min(MATCHES_PER_PROBE, matchesSinceProbe + 1);
    return !isBraked || matchesSinceProbe == MATCHES_PER_PROBE;
  }

  /** Takes in an assignment, and returns its serial. */
  long assign() {
    lastUsed = segment.now();
    matchesSinceProbe = 0;
    long serial = cohorts.add(lastUsed, segment.waitMillis());
    learn();
    return serial;
  }

  private void learn() {
    // Of these assignments, it is too early to say whether they were shown.
    double young = 0;
    double youngAndSilent = 0;
    for (Cohorts.Cohort cohort : cohorts.all()) {
      double count = cohort.assigned * shareYetToCome(cohort);
      young += count;
      youngAndSilent += count * cohort.shareFrom(silentFrom);
    }
    double oldEnoughToJudge = Math.max(confirmed, assigned - (young - youngAndSilent));
    double share =
        (confirmed + WEIGHT_OF_SEGMENT * segment.shareShown())
            / (oldEnoughToJudge + WEIGHT_OF_SEGMENT);
    shareShown = Math.max(LEAST_SHARE, Math.min(GREATEST_SHARE, share));
    if (oldEnoughToJudge > WEIGHT_OF_SEGMENT) {
      segment.noteShareShown(shareShown);
    }
    if (oldEnoughToJudge > MEMORY) {
      assigned -= oldEnoughToJudge / 2;
      confirmed /= 2;
    }
    double silent = (double) (cohorts.nextSerial() - silentFrom) - youngAndSilent;
    isBraked |= silent >= FEWEST_SILENT && silent * shareShown >= MISSING_BEACONS;
  }

  private double shareYetToCome(Cohorts.Cohort cohort) {
    long age = cohort.ageAt(segment.now());
    return age > segment.waitMillis() ? 0 : 1 - delays.shareBy(age);
  }

  /** Takes in the first beacon of an assignment. */
  void confirm(long serial, long delay) {
    cohorts.confirm(serial);
    delays.add(delay);
    segment.delays().add(delay);
    confirmed++;
    if (serial >= silentFrom) {
      // The silence that brought the brake on says nothing of the share shown afterwards.
      assigned += isBraked ? 1 : (double) (serial + 1 - silentFrom);
      silentFrom = serial + 1;
      isBraked = false;
    }
  }

  /** How many of the waiting assignments from a serial on can be expected to be confirmed. */
  double expectedFrom(long serial) {
    double expected = 0;
    for (Cohorts.Cohort cohort : cohorts.all()) {
      if (cohort.confirmed < cohort.assigned) {
        // Of the ads that have no beacon yet, these will get one, and 1 - shareShown never will.
        // With 80%
        // shown and a tenth of the beacons yet to come, the chance is 0.08 / (0.08 + 0.2), or 29%.
        double shownLater = shareShown * shareYetToCome(cohort);
        expected +=
            (cohort.assigned - cohort.confirmed)
                * cohort.shareFrom(serial)
                * shownLater
                / (shownLater + 1 - shareShown);
      }
    }
    return expected;
  }

  void write(ByteWriter out) {
    cohorts.write(out);
    delays.write(out);
    out.real(assigned).real(confirmed).varLong(silentFrom).real(shareShown);
    out.flag(isBraked).varLong(matchesSinceProbe).varLong(lastUsed);
  }

  void read(ByteReader in) {
    cohorts.read(in);
    delays.read(in);
    assigned = in.real();
    confirmed = in.real();
    silentFrom = in.varLong();
    shareShown = in.real();
    isBraked = in.flag();
    matchesSinceProbe = in.varInt();
    lastUsed = in.varLong();
  }
}
