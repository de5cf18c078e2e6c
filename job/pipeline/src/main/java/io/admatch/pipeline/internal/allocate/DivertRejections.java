package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Sends the records that the source rejected to a side output, and passes all others on. */
public class DivertRejections extends ProcessFunction<Input, Input> {
  private static final long serialVersionUID = 1;

  public static final OutputTag<Rejection> REJECTED =
      new OutputTag<>("rejected", new OutputType<>(Rejection.class));

  private final Map<String, Counter> counters = new HashMap<>();

  private final @Nullable String onlyTopic;

  /** Diverts the rejections from one topic, or with null all rejections. */
  public DivertRejections(@Nullable String onlyTopic) {
    this.onlyTopic = onlyTopic;
  }

  @Override
  public void open(OpenContext context) {
    for (RejectionReason fault : RejectionReason.values()) {
      counters.put(fault.name(), Counters.counter(getRuntimeContext(), Counters.REJECTIONS, fault));
    }
  }

  @Override
  public void processElement(Input input, Context context, Collector<Input> out)
      throws IOException {
    if (input instanceof Input.Rejected rejected
        && (onlyTopic == null || onlyTopic.equals(rejected.rejection().getTopic()))) {
      requireNonNull(counters.get(rejected.rejection().getReason())).inc();
      context.output(REJECTED, rejected.rejection());
    } else {
      out.collect(input);
    }
  }
}
