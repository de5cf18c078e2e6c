package io.admatch.pipeline.internal.state;

import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.streaming.api.TimerService;

/** A segment in memory, and how it stands to what is in managed state. */
public final class WorkingCopy {
  private final Segment segment;
  private final Map<OpenPeriod, SegmentState.Saved> saved = new HashMap<>(2);
  private boolean flightsSaved;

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
    state.load(segment, saved);
    flightsSaved = segment.hasFlights();
  }

  void save(SegmentState state) throws Exception {
    for (OpenPeriod period : segment.periods()) {
      state.save(period, saved.computeIfAbsent(period, key -> new SegmentState.Saved()));
    }
    if (flightsSaved || segment.hasFlights()) {
      state.saveFlights(segment);
      flightsSaved = segment.hasFlights();
    }
  }

  void delete(OpenPeriod period, SegmentState state) throws Exception {
    SegmentState.Saved extent = saved.remove(period);
    if (extent != null) {
      state.delete(period, extent);
    }
  }

  int savedPages() {
    return saved.values().stream().mapToInt(SegmentState.Saved::pages).sum();
  }
}
