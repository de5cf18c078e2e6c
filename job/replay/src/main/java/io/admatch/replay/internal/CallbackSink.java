package io.admatch.replay.internal;

import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/** A Flink sink that passes records to a callback in this process, from one subtask at a time. */
public record CallbackSink<T>(LocalHandle<Consumer<T>> callback) implements Sink<T> {

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) {
    Consumer<T> target = callback.get();
    return new SinkWriter<>() {
      @Override
      public void write(T event, Context ignored) {
        synchronized (target) {
          target.accept(event);
        }
      }

      @Override
      public void flush(boolean endOfInput) {}

      @Override
      public void close() {}
    };
  }
}
