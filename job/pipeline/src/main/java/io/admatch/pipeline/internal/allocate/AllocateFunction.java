package io.admatch.pipeline.internal.allocate;

import io.admatch.core.Assignment;
import io.admatch.core.Beacon;
import io.admatch.core.DisposeEvent;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.market.StrayTimestamps;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.EarlyRenewals;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.compat.KeyedStateAccess;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides every impression, in the live job and in a replay. The stream is keyed by segment. Under
 * a backlog, {@link BatchingOperator} reorders the calls by segment.
 *
 * <p>ASSIGN, DISPOSE and PASS records leave through the collector. The records of windows and
 * periods leave through the side output {@link #METRICS}, and rejections through {@link
 * DivertRejections#REJECTED}. Event-time timers close the windows and periods.
 */
@SuppressWarnings("NullAway.Init") // The transient fields are set as the function is opened.
public final class AllocateFunction extends KeyedProcessFunction<String, Input, Decision>
    implements CheckpointedFunction, KeyedStateAccess.User {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(AllocateFunction.class);

  public static final OutputTag<MetricsV4> METRICS =
      new OutputTag<>("metrics", new OutputType<>(MetricsV4.class));

  private final AllocationSettings settings;

  /**
   * Each segment's open periods, with its orders' holdings and its machines' intervals. Keyed
   * state: {@code periods}, {@code journal}, {@code histories}, {@code flights}, {@code pacing} and
   * {@code beacons}.
   */
  private transient WorkingSet segments;

  /**
   * Each segment's orders. Keyed state: {@code contracts} and {@code superseded}. Operator state:
   * {@code roster-topic}.
   */
  private transient Roster roster;

  /** The ids that each segment has had. Keyed state: {@code seen-ids} and {@code seen-clock}. */
  private transient SeenIdsState seenIds;

  /** Keeps a closed period from opening again. Operator state: {@code closed-until-by-group}. */
  private transient ClosedPeriods closedPeriods;

  /** The policy, its seed, and the lengths of time. Operator state: {@code drawn-seed}. */
  private transient MarketRules rules;

  private transient KeyedStateAccess keys;
  private transient Deduplicator deduplicator;
  private transient ImpressionScreen screen;
  private transient Market market;
  private transient AllocationMetrics metrics;
  private transient long lastPeriodWithStray;

  public AllocateFunction(AllocationSettings settings) {
    this.settings = settings;
  }

  @Override
  public void processElement(Input input, Context context, Collector<Decision> out)
      throws Exception {
    if (input instanceof Input.Impression impression) {
      decide(impression, context, out);
    } else if (input instanceof Input.Beacon beacon) {
      confirm(beacon, context, out);
    } else {
      updateRoster((Input.RosterUpdate) input, context.timerService().currentWatermark());
    }
  }

  private void decide(Input.Impression impression, Context context, Collector<Decision> out)
      throws Exception {
    WorkingCopy copy = segments.forImpression(impression.segment());
    Segment segment = copy.segment();
    TimerService timers = context.timerService();
    long watermark = timers.currentWatermark();

    // Only deduplication needs this here. The market checks lateness for itself.
    boolean late = deduplicator.isOn() && market.isLate(segment, impression.timestamp(), watermark);
    Rejection rejection = screen.check(impression, late, seenIds, timers::registerEventTimeTimer);
    if (rejection == null) {
      market.decide(segment, impression.offer(), watermark, new Emitter(context, out));
      copy.setTimer(segment.lastUsedPeriodDeadline(), timers);
    } else {
      metrics.rejected(rejection);
      context.output(DivertRejections.REJECTED, rejection);
    }
    segments.finishedWith(copy);
  }

  /** Under {@code --confirm-within}, an assignment is billed only once its beacon has come. */
  private void confirm(Input.Beacon beacon, Context context, Collector<Decision> out)
      throws Exception {
    WorkingCopy copy = segments.find(beacon.segment());
    if (copy == null) {
      metrics.beacon(Beacon.Outcome.UNMATCHED);
      return;
    }
    TimerService timers = context.timerService();
    metrics.beacon(
        copy.segment()
            .confirm(beacon.beacon(), timers.currentWatermark(), new Emitter(context, out)));
    copy.setTimer(copy.segment().lastUsedPeriodDeadline(), timers);
    segments.finishedWith(copy);
  }

  private void updateRoster(Input.RosterUpdate update, long watermark) throws Exception {
    RosterChange change = roster.apply(update);
    if (change != null) {
      WorkingCopy copy = segments.find(update.segment());
      if (copy != null) {
        if (change.stopsRunningFlight(copy.segment().timeReached(watermark))) {
          LOG.warn(EarlyRenewals.warning(update.segment(), change, rules.periods().zone()));
        }
        market.rosterChanged(copy.segment(), change);
      }
    }
  }

  /** Closes the segment's windows and periods that are due, and deletes state that has expired. */
  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Decision> out) throws Exception {
    TimerService timers = context.timerService();
    // Ids expire even with deduplication off, since it may have been on before a restore.
    deduplicator.expire(time, seenIds, timers::registerEventTimeTimer);

    WorkingCopy copy = segments.find(context.getCurrentKey());
    if (copy == null) {
      return;
    }
    Segment segment = copy.segment();
    market.advance(segment, time, new Emitter(context, out));
    copy.timerFired(time);
    if (segment.periods().isEmpty()) {
      metrics.forgetOrdersOf(segment.name());
    }
    // A stop with --drain closes all periods, but keeps each flight's counts for the next run.
    boolean drained = timers.currentWatermark() == Long.MAX_VALUE;
    if (!drained) {
      segment.expireFlights(time);
    }
    copy.setTimer(drained ? segment.windowOrPeriodDeadline() : segment.deadline(), timers);
    segments.finishedWith(copy);
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    segments.save();
    closedPeriods.save(
        keys.firstKeyGroup(),
        keys.lastKeyGroup(),
        market.closedUntil(),
        keys.timers().currentWatermark());
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    OperatorStateStore store = context.getOperatorStateStore();
    rules = DrawnSeed.restore(store, settings.rules(), settings.seedIsDrawn());
    closedPeriods = new ClosedPeriods(store);
    roster = new Roster(settings.roster(), rules, context);
  }

  @Override
  public void setKeyedStateAccess(KeyedStateAccess keys) {
    this.keys = keys;
  }

  /** Loads the roster and the open periods. No impression arrives before this method returns. */
  @Override
  public void open(OpenContext openContext) throws Exception {
    RuntimeContext runtime = getRuntimeContext();
    closedPeriods.restore(runtime.getTaskInfo().getMaxNumberOfParallelSubtasks(), rules);
    roster.load(keys);
    seenIds = new SeenIdsState(runtime);
    deduplicator = new Deduplicator(rules);
    screen = new ImpressionScreen(deduplicator, roster::ordersOf);
    market =
        new Market(
            rules,
            roster::ordersOf,
            name -> closedPeriods.closedUntilAtRestore(keys.keyGroupOf(name)));
    metrics = new AllocationMetrics(runtime);
    lastPeriodWithStray = Long.MIN_VALUE;
    segments =
        new WorkingSet(
            new SegmentState(runtime, rules),
            market,
            keys,
            runtime.getTaskInfo().getNumberOfParallelSubtasks());
    segments.restore(this::resume);
  }

  private void resume(WorkingCopy restored) {
    Segment segment = restored.segment();
    for (OpenPeriod period : segment.periods()) {
      metrics.opened(period);
      metrics.countOrdersOf(period.engine());
    }
    market.rosterChanged(segment);
    // The restored timers would fire too late if --allowed-lateness has been shortened.
    restored.setTimer(segment.deadline(), keys.timers());
  }

  /** Turns what the market does with one impression or timer into records, metrics and state. */
  private final class Emitter implements MarketListener {
    private final Context context;
    private final Collector<Decision> out;

    Emitter(Context context, Collector<Decision> out) {
      this.context = context;
      this.out = out;
    }

    @Override
    public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {
      metrics.assigned(assignment.disposed() != null);
      out.collect(Decisions.assign(instance, offer, sequence, assignment));
      Decision disposal = Decisions.dispose(instance, offer, sequence, assignment);
      if (disposal != null) {
        out.collect(disposal);
      }
    }

    @Override
    public void disposed(Instance instance, long sequence, DisposeEvent event) {
      metrics.disposed();
      out.collect(Decisions.dispose(instance, sequence, event));
    }

    @Override
    public void passed(Instance instance, Offer offer, Pass reason) {
      metrics.passed(reason);
      if (settings.emitsNoGain() || reason != Pass.NO_GAIN) {
        out.collect(Decisions.pass(instance, offer, reason));
      }
    }

    @Override
    public void measured(Measurement measurement) {
      if (!measurement.isPeriod()) {
        metrics.windowClosed(measurement.gained(), measurement.engine().isOptimumEstimated());
        metrics.countOrdersOf(measurement.engine());
      }
      context.output(METRICS, MetricsRecords.of(measurement));
    }

    /** One fast clock can reach every segment, so a subtask warns only once in each period. */
    @Override
    public void strayed(Instance instance, long timestamp) {
      if (instance.start() > lastPeriodWithStray) {
        lastPeriodWithStray = instance.start();
        LOG.warn(StrayTimestamps.warning(Texts.quote(instance.segment()), timestamp));
      }
    }

    @Override
    public void opened(OpenPeriod period) {
      metrics.opened(period);
      segments.opened(period);
    }

    @Override
    public void closed(OpenPeriod period) {
      metrics.closed(period);
      segments.delete(period);
    }

    @Override
    public void historyChanged(long periodStart, @Nullable TrafficCurve history) {
      segments.setHistory(periodStart, history);
    }
  }
}
