package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.compat.KeyedStateOperator;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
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
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * The Flink job between its sources and sinks. It diverts rejected records, keys the stream by
 * segment, decides each impression in {@link AllocateFunction}, and writes three outputs.
 *
 * <p>Savepoints are bound to the uids and the maximum parallelism here, so those never change.
 */
public record Topology(AllocationSettings allocation) {

  /** The number of key groups. Most parallelisms that anyone would choose divide it evenly. */
  public static final int MAX_PARALLELISM = 720;

  /** The name and uid of the operator that decides. */
  public static final String ALLOCATOR = "allocate";

  /** Where the results go. */
  public record Sinks(
      Sink<Decision> decisions, Sink<MetricsV4> metrics, Sink<Rejection> rejected) {}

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

  /** Adds the job to its source's environment, for a roster from a file. */
  public void build(DataStream<Input> impressions, Sinks sinks) {
    var valid = prepare(impressions);
    allocate(valid, rejectionsOf(valid), sinks);
  }

  /**
   * Adds the job for a source that also reads the updates of a roster topic.
   *
   * @param retired a stream without records. Releases 1 and 2 read the roster with a second source,
   *     and their checkpoints restore only into a job of the same shape.
   */
  public void build(
      DataStream<Input> inputs, String rosterTopic, DataStream<Input> retired, Sinks sinks) {
    var validUpdates =
        validate(
            inputs, new DivertRejections(rosterTopic), "validate-advertisers", "validate-roster");
    var valid = prepare(validUpdates);
    var nothing = retired.filter(input -> false).name("retired").uid("validate-advertisers");
    allocate(valid.union(nothing), rejectionsOf(valid).union(rejectionsOf(validUpdates)), sinks);
  }

  private void allocate(DataStream<Input> inputs, DataStream<Rejection> rejections, Sinks sinks) {
    AllocateFunction function = new AllocateFunction(allocation);
    // This is keyBy(segment).process(function), in an operator that lets the function reach the
    // state of all its segments at a checkpoint.
    KeyedStateOperator<Input, Decision> operator =
        allocation.batches() ? new BatchingOperator(function) : new KeyedStateOperator<>(function);
    SingleOutputStreamOperator<Decision> decisions =
        inputs
            .keyBy(Input::segment, Types.STRING)
            .transform(ALLOCATOR, new OutputType<>(Decision.class), operator)
            .uid(ALLOCATOR);

    write(decisions, sinks.decisions(), "decisions");
    write(decisions.getSideOutput(AllocateFunction.METRICS), sinks.metrics(), "metrics");
    write(rejections.union(rejectionsOf(decisions)), sinks.rejected(), "rejected");
  }

  private SingleOutputStreamOperator<Input> prepare(DataStream<Input> inputs) {
    String name = "validate-impressions";
    return validate(inputs, new PrepareImpressions(allocation), name, name);
  }

  /**
   * Adds a step at its source's parallelism, since spreading records over subtasks would reorder a
   * segment.
   */
  private SingleOutputStreamOperator<Input> validate(
      DataStream<Input> source, DivertRejections function, String name, String uid) {
    SingleOutputStreamOperator<Input> valid = source.process(function, new InputType()).name(name);
    valid
        .getTransformation()
        .setParallelism(
            source.getParallelism(), source.getTransformation().isParallelismConfigured());
    return valid.uid(uid);
  }

  private static DataStream<Rejection> rejectionsOf(SingleOutputStreamOperator<?> operator) {
    return operator.getSideOutput(DivertRejections.REJECTED);
  }

  private static <T> void write(DataStream<T> stream, Sink<T> sink, String name) {
    stream.sinkTo(sink).name(name).uid(name + "-sink");
  }
}
