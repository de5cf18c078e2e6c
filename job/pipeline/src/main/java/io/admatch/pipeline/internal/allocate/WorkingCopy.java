package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.snapshot.SavedPeriod;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.streaming.api.TimerService;

/** A segment in memory, and how it stands to what is in managed state. */
public final class WorkingCopy {
  private final Segment segment;
  private final Map<OpenPeriod, SavedPeriod> saved = new HashMap<>(2);
  private boolean flightsSaved;
  private boolean pacingSaved;

  /** The earliest timer that is known to be set. */
  private long earliestTimer = Long.MAX_VALUE;

  /** Whether it has been loaded before for an impression, so that its traffic is not over. */
  boolean wasReloaded;

  /** The checkpoints since its last impression. */
  int quietCheckpoints;

  WorkingCopy(Segment segment) {
    this.segment = segment;
  }

  public Segment segment() {
    return segment;
  }

  /** A timer that is already set for earlier will do: it sets the next one when it fires. */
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
    pacingSaved = !segment.pacing().isEmpty();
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
    if (pacingSaved || !segment.pacing().isEmpty()) {
      state.savePacing(segment.pacing());
      pacingSaved = !segment.pacing().isEmpty();
    }
  }

  void delete(OpenPeriod period, SegmentState state) throws Exception {
    SavedPeriod savedPeriod = saved.remove(period);
    if (savedPeriod != null) {
      state.delete(savedPeriod);
    }
  }

  /** The number of advertisers and impressions in the open periods. */
  long size() {
    return segment.periods().stream().mapToLong(OpenPeriod::size).sum();
  }

  int savedPages() {
    return saved.values().stream().mapToInt(SavedPeriod::pages).sum();
  }
}
