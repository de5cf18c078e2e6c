package io.admatch.core.internal.beacon;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * One order's assignments within the wait, in groups of about the same age. An assignment is known
 * by its <em>serial</em>, which counts the order's assignments over all periods. Older cohorts are
 * merged, so that there are about two for each doubling of age.
 */
final class Cohorts {
  /** Assignments within this many milliseconds are always one cohort. */
  private static final long SHORTEST = 128;

  /** The assignments from one serial up to the next cohort's first. */
  static final class Cohort {
    final long firstSerial;
    final long firstTime;
    long lastTime;
    long assigned;
    long confirmed;

    private Cohort(long firstSerial, long firstTime) {
      this.firstSerial = firstSerial;
      this.firstTime = firstTime;
      this.lastTime = firstTime;
    }

    long ageAt(long now) {
      return Math.max(0, now - firstTime - (lastTime - firstTime) / 2);
    }

    /** The share of the cohort's assignments that have this serial or a later one. */
    double shareFrom(long serial) {
      return serial <= firstSerial
          ? 1
          : Math.max(0, (double) (firstSerial + assigned - serial) / assigned);
    }
  }

  /** The oldest comes first. */
  private final List<Cohort> cohorts = new ArrayList<>(0);

  private long nextSerial;

  List<Cohort> all() {
    return cohorts;
  }

  long nextSerial() {
    return nextSerial;
  }

  /** Adds an assignment, and returns its serial. */
  long add(long now, long wait) {
    Cohort last = cohorts.isEmpty() ? null : cohorts.get(cohorts.size() - 1);
    if (last == null || Math.abs(now - last.firstTime) >= SHORTEST) {
      tidy(now, wait);
      last = new Cohort(nextSerial, now);
      cohorts.add(last);
    }
    last.lastTime = Math.max(last.lastTime, now);
    last.assigned++;
    return nextSerial++;
  }

  /** Drops the cohorts whose wait is over, and merges neighbours that are close for their age. */
  private void tidy(long now, long wait) {
    int kept = 0;
    for (Cohort next : cohorts) {
      Cohort earlier = kept == 0 ? null : cohorts.get(kept - 1);
      // A cohort from the future was made under a stray timestamp.
      if (Math.abs(now - next.lastTime) > wait) {
        kept = 0;
      } else if (earlier != null
          && next.lastTime - earlier.firstTime <= (now - next.lastTime) / 2) {
        earlier.lastTime = Math.max(earlier.lastTime, next.lastTime);
        earlier.assigned += next.assigned;
        earlier.confirmed += next.confirmed;
      } else {
        cohorts.set(kept++, next);
      }
    }
    cohorts.subList(kept, cohorts.size()).clear();
  }

  void confirm(long serial) {
    for (int i = cohorts.size() - 1; i >= 0; i--) {
      if (cohorts.get(i).firstSerial <= serial) {
        cohorts.get(i).confirmed++;
        return;
      }
    }
  }

  void write(ByteWriter out) {
    out.varLong(nextSerial).varLong(cohorts.size());
    for (Cohort cohort : cohorts) {
      out.varLong(cohort.firstSerial)
          .varLong(cohort.firstTime)
          .varLong(cohort.lastTime - cohort.firstTime);
      out.varLong(cohort.assigned).varLong(cohort.confirmed);
    }
  }

  void read(ByteReader in) {
    nextSerial = in.varLong();
    for (int left = in.length(); left > 0; left--) {
      Cohort cohort = new Cohort(in.varLong(), in.varLong());
      cohort.lastTime += in.varLong();
      cohort.assigned = in.varLong();
      cohort.confirmed = in.varLong();
      cohorts.add(cohort);
    }
  }
}
