package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.snapshot.SavedPeriod;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.streaming.api.TimerService;

/** One segment in memory, with a record of how much of it is already in managed state. */
public final class WorkingCopy {
  private final Segment segment;
  private final Map<OpenPeriod, SavedPeriod> saved = new HashMap<>(2);
  private boolean flightsSaved;
  private boolean pacingSaved;
  private boolean beaconsSaved;

  /** The time of the earliest timer that is known to be set for the segment. */
  private long earliestTimer = Long.MAX_VALUE;

  /** Whether an impression has made this copy load again, which shows that its traffic goes on. */
  boolean wasReloaded;

  /** The number of checkpoints since the segment's last impression. */
  int quietCheckpoints;

  WorkingCopy(Segment segment) {
    this.segment = segment;
  }

  public Segment segment() {
    return segment;
  }

  /** Sets a timer for a deadline, unless an earlier timer is set. That one will set the next. */
  public void setTimer(long deadline, TimerService timers) {
    if (deadline < earliestTimer) {
      earliestTimer = deadline;
      timers.registerEventTimeTimer(deadline);
    }
  }

  public void timerFired(long time) {
    earliestTimer = earliestTimer <= time ? Long.MAX_VALUE : earliestTimer;
  }

  void load(SegmentState state) throws Exception {
    state.load(segment).forEach(period -> saved.put(period.period(), period));
    flightsSaved = segment.hasFlights();
    pacingSaved = segment.hasReservationState();
    beaconsSaved = !segment.segmentBeacons().isEmpty();
  }

  void startJournal(OpenPeriod period) {
    saved.computeIfAbsent(period, SavedPeriod::new).startJournal();
  }

  void save(SegmentState state) throws Exception {
    for (OpenPeriod period : segment.periods()) {
      state.save(saved.computeIfAbsent(period, SavedPeriod::new));
    }
    if (flightsSaved || segment.hasFlights()) {
      state.saveFlights(segment);
      flightsSaved = segment.hasFlights();
    }
    if (pacingSaved || segment.hasReservationState()) {
      state.savePacing(segment);
      pacingSaved = segment.hasReservationState();
    }
    if (beaconsSaved || !segment.segmentBeacons().isEmpty()) {
      state.saveBeacons(segment);
      beaconsSaved = !segment.segmentBeacons().isEmpty();
    }
  }

  void delete(OpenPeriod period, SegmentState state) throws Exception {
    SavedPeriod savedPeriod = saved.remove(period);
    if (savedPeriod != null) {
      state.delete(savedPeriod);
    }
  }

  /** The number of orders and impressions in the open periods. */
  long size() {
    return segment.periods().stream().mapToLong(OpenPeriod::size).sum();
  }

  int savedPages() {
    return saved.values().stream().mapToInt(SavedPeriod::pages).sum();
  }
}
