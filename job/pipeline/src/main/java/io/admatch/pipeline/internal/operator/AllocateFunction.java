package io.admatch.pipeline.internal.operator;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.market.Market;
import io.admatch.formats.internal.market.MarketRules;
import io.admatch.formats.internal.market.OpenPeriod;
import io.admatch.formats.internal.market.Segment;
import io.admatch.pipeline.internal.state.Keys;
import io.admatch.pipeline.internal.state.Roster;
import io.admatch.pipeline.internal.state.RosterSource;
import io.admatch.pipeline.internal.state.SegmentState;
import io.admatch.schema.Decision;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The keyed process function: a thin adapter between Flink and a {@link Market}.
 *
 * <p>Impressions are decided on a working copy in memory, whose changes go to managed keyed state
 * as each checkpoint begins. So an impression touches no state backend, every checkpoint is
 * complete, and a restore rebuilds the copy from state alone.
 */
@SuppressWarnings("NullAway.Init") // Flink sets the transient fields through open().
final class AllocateFunction extends KeyedProcessFunction<String, Input, Decision>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;

  private final MarketRules rules;
  private final RosterSource rosterSource;
  private final boolean emitsNoGain;

  private transient Keys keys;
  private transient ListState<Long> closedUntil;
  private transient SegmentState state;
  private transient Roster roster;
  private transient Emitter emitter;
  private transient Market market;
  private transient Map<String, Segment> unsaved;

  AllocateFunction(MarketRules rules, RosterSource rosterSource, boolean emitsNoGain) {
    this.rules = rules;
    this.rosterSource = rosterSource;
    this.emitsNoGain = emitsNoGain;
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    closedUntil =
        context
            .getOperatorStateStore()
            .getUnionListState(new ListStateDescriptor<>("closed-until", LongSerializer.INSTANCE));
  }

  /** Loads the roster and the open periods. No impression arrives before this returns. */
  void open(Keys subtaskKeys, TimerService timers) throws Exception {
    keys = subtaskKeys;
    unsaved = new HashMap<>();
    state = new SegmentState(getRuntimeContext(), rules);
    roster = new Roster(getRuntimeContext());
    roster.load(rosterSource, keys);
    emitter = new Emitter(state, new Meters(getRuntimeContext()), emitsNoGain);
    market = new Market(rules, roster::of, emitter);
    closedUntil.get().forEach(market::closeUntil);
    for (String name : state.restore(market, keys)) {
      Segment segment = requireNonNull(market.rosterChanged(name));
      markUnsaved(segment);
      // The restored timers are too late if --allowed-lateness has shrunk.
      keys.select(name);
      wakeAt(segment.deadline(), segment, timers);
    }
  }

  @Override
  public void processElement(Input input, Context context, Collector<Decision> out)
      throws Exception {
    if (input instanceof Input.Arrival arrival) {
      emitter.aim(context, out);
      Segment segment = market.decide(arrival, context.timerService().currentWatermark());
      if (segment != null) {
        markUnsaved(segment);
        wakeAt(segment.latestDeadline(), segment, context.timerService());
      }
    } else if (roster.apply((Input.RosterUpdate) input)) {
      markUnsaved(market.rosterChanged(input.segment()));
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Decision> out) {
    emitter.aim(context, out);
    Segment segment = market.advance(context.getCurrentKey(), time);
    if (segment != null) {
      markUnsaved(segment);
      if (segment.timer <= time) {
        segment.timer = Long.MAX_VALUE;
      }
      wakeAt(segment.deadline(), segment, context.timerService());
    } else {
      unsaved.remove(context.getCurrentKey());
    }
  }

  /** A timer that is already set for earlier will do: it sets the next one when it fires. */
  private static void wakeAt(long deadline, Segment segment, TimerService timers) {
    if (deadline < segment.timer) {
      segment.timer = deadline;
      timers.registerEventTimeTimer(deadline);
    }
  }

  private void markUnsaved(@Nullable Segment segment) {
    if (segment != null && !segment.unsaved) {
      segment.unsaved = true;
      unsaved.put(segment.name(), segment);
    }
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    for (Segment segment : unsaved.values()) {
      keys.select(segment.name());
      for (OpenPeriod period : segment.periods()) {
        if (period.unsaved) {
          state.save(period);
          period.unsaved = false;
        }
      }
      segment.unsaved = false;
    }
    unsaved.clear();
    closedUntil.update(List.of(market.closedUntil()));
  }
}
