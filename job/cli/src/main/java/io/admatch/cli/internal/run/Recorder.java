package io.admatch.cli.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.cli.internal.analysis.RejectionStats;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.pipeline.internal.source.RecordDecoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Writes Kafka records as JSON Lines. One that cannot be decoded is written as a rejection. */
public final class Recorder {
  private final Function<ConsumerRecord<byte[], byte[]>, List<?>> decoder;
  private final JsonEvents json = new JsonEvents();
  private final RejectionStats rejections = new RejectionStats();
  private long lines;

  private Recorder(Function<ConsumerRecord<byte[], byte[]>, List<?>> decoder) {
    this.decoder = decoder;
  }

  /** Creates a recorder for an input topic. It writes the records as the job understands them. */
  public static Recorder ofInput(RecordDecoder.Factory format) {
    return new Recorder(format.create()::decode);
  }

  /** Creates a recorder for one of the job's output topics. */
  public static Recorder ofOutput(RowDecoder rows) {
    return new Recorder(
        record -> {
          try {
            return List.of(rows.decode(record, RowDecoder.Part.VALUE).root());
          } catch (BadRecordException e) {
            return List.of(RecordDecoder.reject(record, e));
          }
        });
  }

  public void write(ConsumerRecord<byte[], byte[]> record, Writer out) {
    try {
      for (Object decoded : decoder.apply(record)) {
        String line = new String(json.encode(eventOf(decoded)), UTF_8);
        out.write(decoded instanceof Input.RosterUpdate ? withTimeOfChange(line, record) : line);
        out.write('\n');
        lines++;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds the field by which {@code replay --changes} knows when a roster row acts. */
  private static String withTimeOfChange(String object, ConsumerRecord<?, ?> record) {
    return "%s,\"%s\":\"%s\"}"
        .formatted(
            object.substring(0, object.lastIndexOf('}')),
            OrderMapper.CHANGED_AT,
            Instant.ofEpochMilli(Math.max(0, record.timestamp())));
  }

  private Object eventOf(Object decoded) {
    if (decoded instanceof Input.Traffic traffic) {
      return traffic.toAvro();
    }
    if (decoded instanceof Input.Rejected rejected) {
      rejections.add(rejected.rejection());
      return rejected.rejection();
    }
    if (decoded instanceof Input.RosterUpdate update) {
      return update.terms() != null
          ? new RosterEntry(update.segment(), update.terms()).toAvro()
          : new TreeMap<>(
              Map.of(
                  "segment", update.segment(), "advertiser", update.advertiser(), "removed", true));
    }
    return decoded;
  }

  public long lines() {
    return lines;
  }

  public RejectionStats rejections() {
    return rejections;
  }
}
