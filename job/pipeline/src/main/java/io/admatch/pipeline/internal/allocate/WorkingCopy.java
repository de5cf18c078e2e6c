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
  private long timer = Long.MAX_VALUE;

  /** Whether it has been loaded before for an impression, so that its traffic is not over. */
  boolean returned;

  /** The checkpoints since its last impression. */
  int quietFor;

  WorkingCopy(Segment segment) {
    this.segment = segment;
  }

  public Segment segment() {
    return segment;
  }

  /** A timer that is already set for earlier will do: it sets the next one when it fires. */
  public void wakeAt(long deadline, TimerService timers) {
    if (deadline < timer) {
      timer = deadline;
      timers.registerEventTimeTimer(deadline);
    }
  }

  public void woken(long time) {
    timer = timer <= time ? Long.MAX_VALUE : timer;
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
    SavedPeriod extent = saved.remove(period);
    if (extent != null) {
      state.delete(extent);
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
