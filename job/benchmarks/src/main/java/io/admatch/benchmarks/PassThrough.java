package io.admatch.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.traffic.Traffic;
import io.admatch.core.Assignment;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import io.admatch.schema.PassReason;
import java.io.IOException;
import java.time.Instant;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The baseline: decides nothing, but writes records of the real job's sizes, in its proportions.
 */
final class PassThrough extends KeyedProcessFunction<String, Input, Decision> {
  private static final long serialVersionUID = 1;
  private static final Instant PERIOD_START = Instant.ofEpochMilli(Traffic.START);

  final double assignedShare;
  final double disposedShare;
  private final boolean updatesState;
  private transient @Nullable ValueState<Long> count;
  private double assignmentsDue;
  private double disposalsDue;
  private long sequence;

  PassThrough(double assignedShare, double disposedShare, boolean updatesState) {
    this.assignedShare = assignedShare;
    this.disposedShare = disposedShare;
    this.updatesState = updatesState;
  }

  /** The same, with one small state update a record. */
  PassThrough updatingState() {
    return new PassThrough(assignedShare, disposedShare, true);
  }

  @Override
  public void open(OpenContext context) {
    if (updatesState) {
      count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.LONG));
    }
  }

  @Override
  public void processElement(Input input, Context context, Collector<Decision> out)
      throws IOException {
    if (count != null) {
      count.update(requireNonNullElse(count.value(), 0L) + 1);
    }
    Input.Arrival arrival = (Input.Arrival) input;
    assignmentsDue += assignedShare;
    disposalsDue += disposedShare;
    if (assignmentsDue < 1) {
      out.collect(Decisions.pass(arrival, PERIOD_START, PassReason.NO_GAIN));
      return;
    }
    assignmentsDue--;
    double value = arrival.weight() * 1.37;
    out.collect(
        Decisions.assign(arrival, PERIOD_START, next(), new Assignment("adv-10", value, null)));
    if (disposalsDue >= 1) {
      disposalsDue--;
      var disposed = new Assignment.Disposal(arrival.id(), arrival.weight() / 3, value / 3);
      out.collect(Decisions.dispose(arrival, PERIOD_START, next(), "adv-10", disposed));
    }
  }

  /** Stays as short on the wire as a real instance's sequence. */
  private long next() {
    return sequence++ % 8000;
  }
}
