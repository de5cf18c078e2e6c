package io.admatch.pipeline.internal.topology;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.operator.AllocateOperator;
import io.admatch.pipeline.internal.operator.DivertRejections;
import io.admatch.pipeline.internal.state.RosterSource;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.Rejection;
import io.admatch.state.InputType;
import java.time.Duration;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The job, whatever its sources and sinks: divert rejections, key by segment, allocate, write.
 * Savepoints are bound to the uids and the maximum parallelism here.
 *
 * @param batches see {@link AllocateOperator}
 */
public record Topology(
    MarketRules rules, RosterSource roster, boolean emitsNoGain, boolean batches) {

  /** Divides evenly by most parallelisms that anyone would choose. */
  public static final int MAX_PARALLELISM = 720;

  /** The name and uid of the operator that decides. */
  public static final String ALLOCATOR = "allocate";

  /** Where the results go. */
  public record Sinks(
      Sink<Decision> decisions, Sink<MetricsV2> metrics, Sink<Rejection> rejected) {}

  /** The Flink settings that the job depends on, whatever the cluster's are. */
  public static Configuration requiredSettings() {
    return new Configuration()
        .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(PipelineOptions.GENERIC_TYPES, false)
        // No operator keeps or changes a record, so chained ones need no copies.
        .set(PipelineOptions.OBJECT_REUSE, true)
        // Nothing here is an inner class, and the cleaner would need the JDK opened up.
        .set(PipelineOptions.CLOSURE_CLEANER_LEVEL, ExecutionConfig.ClosureCleanerLevel.NONE)
        .set(PipelineOptions.AUTO_WATERMARK_INTERVAL, Duration.ofMillis(200))
        .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING);
  }

  /**
   * Adds the job to its sources' environment.
   *
   * @param rosterUpdates null if the roster is fixed
   */
  public void build(
      DataStream<Input> impressions, @Nullable DataStream<Input> rosterUpdates, Sinks sinks) {
    SingleOutputStreamOperator<Input> validImpressions = validate(impressions, "impressions");
    DataStream<Input> inputs = validImpressions;
    DataStream<Rejection> rejections = validImpressions.getSideOutput(DivertRejections.REJECTED);
    if (rosterUpdates != null) {
      SingleOutputStreamOperator<Input> validUpdates = validate(rosterUpdates, "advertisers");
      inputs = inputs.union(validUpdates);
      rejections = rejections.union(validUpdates.getSideOutput(DivertRejections.REJECTED));
    }

    SingleOutputStreamOperator<Decision> decisions =
        inputs
            .keyBy(Input::segment, Types.STRING)
            .transform(
                ALLOCATOR,
                new AvroTypeInfo<>(Decision.class),
                new AllocateOperator(rules, roster, emitsNoGain, batches))
            .uid(ALLOCATOR);

    write(decisions, sinks.decisions(), "decisions");
    write(decisions.getSideOutput(AllocateOperator.METRICS), sinks.metrics(), "metrics");
    write(
        rejections.union(decisions.getSideOutput(DivertRejections.REJECTED)),
        sinks.rejected(),
        "rejected");
  }

  /** Runs beside its source, since spreading records over subtasks would reorder a segment. */
  private SingleOutputStreamOperator<Input> validate(DataStream<Input> source, String name) {
    SingleOutputStreamOperator<Input> valid =
        source.process(new DivertRejections(roster.paddedSegments()), new InputType());
    valid
        .getTransformation()
        .setParallelism(
            source.getParallelism(), source.getTransformation().isParallelismConfigured());
    return valid.name("validate-" + name).uid("validate-" + name);
  }

  private static <T> void write(DataStream<T> stream, Sink<T> sink, String name) {
    stream.sinkTo(sink).name(name).uid(name + "-sink");
  }
}
