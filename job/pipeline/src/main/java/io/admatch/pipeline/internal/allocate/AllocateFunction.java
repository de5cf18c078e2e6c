package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Repeats;
import io.admatch.core.internal.market.Segment;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.Screen;
import io.admatch.schema.Decision;
import io.admatch.schema.Rejection;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.Collector;

/** The keyed process function: a thin adapter between Flink and a {@link Market}. */
@SuppressWarnings("NullAway.Init") // Flink sets the transient fields through open().
final class AllocateFunction extends KeyedProcessFunction<String, Input, Decision>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;

  private final AllocationSettings allocation;

  private transient MarketRules rules;
  private transient Keys keys;
  private transient TimerService timers;
  private transient LongConsumer setTimer;
  private transient ClosedPeriods closed;
  private transient Roster roster;
  private transient Repeats repeats;
  private transient SeenIds seenIds;
  private transient Screen screen;
  private transient AllocationMetrics meters;
  private transient Emitter emitter;
  private transient Market market;
  private transient WorkingSet segments;

  AllocateFunction(AllocationSettings allocation) {
    this.allocation = allocation;
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    var store = context.getOperatorStateStore();
    rules = DrawnSeed.restore(store, allocation.rules(), allocation.seedIsDrawn());
    closed = new ClosedPeriods(store);
    roster = new Roster(allocation.roster(), rules, context);
  }

  /** Loads the roster and the open periods. No impression arrives before this returns. */
  void open(Keys subtaskKeys, TimerService subtaskTimers, Output<StreamRecord<Decision>> output)
      throws Exception {
    RuntimeContext context = getRuntimeContext();
    keys = subtaskKeys;
    timers = subtaskTimers;
    setTimer = timers::registerEventTimeTimer;
    closed.restore(context.getTaskInfo().getMaxNumberOfParallelSubtasks(), rules);
    roster.load(keys);
    repeats = new Repeats(rules);
    seenIds = new SeenIds(context);
    screen = new Screen(repeats, roster::of);
    SegmentState state = new SegmentState(context, rules);
    meters = new AllocationMetrics(context);
    emitter = new Emitter(output, meters, allocation.emitsNoGain(), state, () -> segments);
    market =
        new Market(rules, roster::of, emitter, segment -> closed.before(keys.groupOf(segment)));
    segments =
        new WorkingSet(state, market, keys, context.getTaskInfo().getNumberOfParallelSubtasks());
    segments.restore(
        copy -> {
          for (OpenPeriod period : copy.segment().periods()) {
            meters.opened(period);
            meters.atRisk.measured(period.engine());
          }
          market.rosterChanged(copy.segment());
          // The restored timers are too late if --allowed-lateness has shrunk.
          copy.wakeAt(copy.segment().deadline(), timers);
        });
  }

  @Override
  public void processElement(Input input, Context context, Collector<Decision> out)
      throws Exception {
    if (input instanceof Input.Impression impression) {
      WorkingCopy copy = begin(impression.segment());
      decide(impression, copy);
      end(copy);
    } else {
      RosterChange change = roster.apply((Input.RosterUpdate) input);
      WorkingCopy copy = change == null ? null : segments.find(input.segment());
      if (change != null && copy != null) {
        market.rosterChanged(copy.segment(), change);
      }
    }
  }

  long watermark() {
    return timers.currentWatermark();
  }

  /** Starts a run of the current key's impressions. */
  WorkingCopy begin(String segment) throws Exception {
    return segments.forImpression(segment);
  }

  void decide(Input.Impression impression, WorkingCopy copy) throws Exception {
    Segment segment = copy.segment();
    long watermark = timers.currentWatermark();
    boolean late = repeats.isOn() && market.isLate(segment, impression.timestamp(), watermark);
    Rejection rejection = screen.check(impression, late, seenIds, setTimer);
    if (rejection != null) {
      emitter.rejected(rejection);
      return;
    }
    market.decide(segment, impression.offer(), watermark);
    copy.wakeAt(segment.latestDeadline(), timers);
  }

  void end(WorkingCopy copy) throws Exception {
    emitter.flush();
    seenIds.save();
    segments.finishedWith(copy);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Decision> out) throws Exception {
    // Also with deduplication off, since it may have been on before a restore.
    repeats.expire(time, seenIds, setTimer);
    seenIds.save();
    WorkingCopy copy = segments.find(context.getCurrentKey());
    if (copy != null) {
      market.advance(copy.segment(), time);
      copy.woken(time);
      if (copy.segment().periods().isEmpty()) {
        meters.atRisk.forget(context.getCurrentKey());
      }
      // A drain closes all periods, but ends no flight: the next run goes on with the counts.
      boolean drained = timers.currentWatermark() == Long.MAX_VALUE;
      if (!drained) {
        copy.segment().expireFlights(time);
      }
      copy.wakeAt(drained ? copy.segment().periodsDeadline() : copy.segment().deadline(), timers);
      end(copy);
    }
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    segments.save();
    closed.save(
        keys.firstGroup(), keys.lastGroup(), market.closedUntil(), timers.currentWatermark());
  }
}
