package io.admatch.pipeline.internal.operator;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.screen.Padding;
import io.admatch.pipeline.internal.state.RosterSource;
import io.admatch.schema.Rejection;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Sends rejections to a side output, and trims the segments that have spaces round them. */
public final class DivertRejections extends ProcessFunction<Input, Input> {
  private static final long serialVersionUID = 1;

  public static final OutputTag<Rejection> REJECTED =
      new OutputTag<>("rejected", new AvroTypeInfo<>(Rejection.class));

  private final Map<String, Counter> counters = new HashMap<>();

  private final RosterSource.PaddedSegments padded;

  public DivertRejections(RosterSource.PaddedSegments padded) {
    this.padded = padded;
  }

  @Override
  public void open(OpenContext context) {
    for (Fault fault : Fault.values()) {
      counters.put(fault.name(), Counters.counter(getRuntimeContext(), Counters.REJECTIONS, fault));
    }
  }

  @Override
  public void processElement(Input input, Context context, Collector<Input> out) {
    if (input instanceof Input.Rejected rejected) {
      requireNonNull(counters.get(rejected.rejection().getReason())).inc();
      context.output(REJECTED, rejected.rejection());
    } else {
      out.collect(
          input instanceof Input.Arrival arrival ? Padding.trim(arrival, padded::contains) : input);
    }
  }
}
