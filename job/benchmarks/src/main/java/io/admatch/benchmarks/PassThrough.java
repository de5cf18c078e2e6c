package io.admatch.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import java.io.IOException;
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

  final double assignedShare;
  private final double disposedShare;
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

  /** Returns this baseline with one small state update for each record. */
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
    emit((Input.Impression) input, out);
  }

  void emit(Input.Impression impression, Collector<Decision> out) {
    Instance instance = new Instance(impression.segment(), GeneratedTraffic.START, Long.MAX_VALUE);
    assignmentsDue += assignedShare;
    disposalsDue += disposedShare;
    if (assignmentsDue < 1) {
      out.collect(Decisions.pass(instance, impression.offer(), MarketListener.Pass.NO_GAIN));
      return;
    }
    assignmentsDue--;
    double value = impression.weight() * 1.37;
    Assignment assignment =
        new Assignment(
            "adv-10",
            value,
            disposalsDue < 1
                ? null
                : new Assignment.Disposal(impression.id(), impression.weight() / 3, value / 3));
    long number = nextSequence();
    out.collect(Decisions.assign(instance, impression.offer(), number, assignment));
    Decision disposal = Decisions.dispose(instance, impression.offer(), number, assignment);
    if (disposal != null) {
      disposalsDue--;
      out.collect(disposal);
    }
  }

  /** The sequence wraps, so that it encodes in as few bytes as a real one. */
  private long nextSequence() {
    return sequence++ % 8000;
  }
}
