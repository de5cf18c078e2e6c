package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Flink's process operator, which here sends its task's network buffers when the input runs out.
 * Otherwise a record would wait there for others, up to the buffer timeout.
 */
@SuppressWarnings("NullAway.Init") // Flink sets the transient field through open().
public final class FlushingOperator extends ProcessOperator<Input, Input> {
  private static final long serialVersionUID = 1;

  private transient WhenIdle whenIdle;

  public FlushingOperator(ProcessFunction<Input, Input> function) {
    super(function);
  }

  @Override
  public void open() throws Exception {
    super.open();
    whenIdle = new WhenIdle(this, this::flush);
  }

  @Override
  public void processElement(StreamRecord<Input> record) throws Exception {
    super.processElement(record);
    whenIdle.hadInput();
  }

  private boolean flush() {
    for (ResultPartitionWriter buffers : getContainingTask().getEnvironment().getAllWriters()) {
      buffers.flushAll();
    }
    return true;
  }
}
