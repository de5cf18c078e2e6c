package io.admatch.pipeline.internal.compat;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.event.WatermarkEvent;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;

/**
 * An operator's output that can hold its records back until a run of inputs is done. Deciding and
 * writing in loops of their own keeps each loop's code and data in the processor's cache.
 */
public final class HeldOutput<T> implements Output<StreamRecord<T>> {
  private final Output<StreamRecord<T>> output;
  private final List<T> held = new ArrayList<>();
  private boolean isHolding;

  public HeldOutput(Output<StreamRecord<T>> output) {
    this.output = output;
  }

  /** Holds back the records of the main output, which must have no timestamps. */
  public void hold() {
    isHolding = true;
  }

  public void release() {
    isHolding = false;
    for (int i = 0; i < held.size(); i++) {
      output.collect(new StreamRecord<>(held.get(i)));
    }
    held.clear();
  }

  @Override
  public void collect(StreamRecord<T> record) {
    if (isHolding) {
      held.add(record.getValue());
    } else {
      output.collect(record);
    }
  }

  @Override
  public <X> void collect(OutputTag<X> tag, StreamRecord<X> record) {
    output.collect(tag, record);
  }

  @Override
  public void emitWatermark(Watermark mark) {
    output.emitWatermark(mark);
  }

  @Override
  public void emitWatermark(WatermarkEvent mark) {
    output.emitWatermark(mark);
  }

  @Override
  public void emitWatermarkStatus(WatermarkStatus status) {
    output.emitWatermarkStatus(status);
  }

  @Override
  public void emitLatencyMarker(LatencyMarker marker) {
    output.emitLatencyMarker(marker);
  }

  @Override
  public void emitRecordAttributes(RecordAttributes attributes) {
    output.emitRecordAttributes(attributes);
  }

  @Override
  public void close() {
    output.close();
  }
}
