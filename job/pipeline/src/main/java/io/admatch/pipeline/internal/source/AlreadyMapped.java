package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.BadRecordException;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Keeps {@code --field} and {@code --time-format} from being applied twice. The command {@code
 * feed} applies them to a file, and publishes the rows under admatch's own names. A job with the
 * same settings would look for the file's names in those records, so a Kafka header marks them.
 */
public final class AlreadyMapped extends RecordDecoder {
  private static final String HEADER = "admatch-mapped";

  private final RecordDecoder ofMarked;
  private final RecordDecoder ofOthers;

  AlreadyMapped(RecordDecoder ofMarked, RecordDecoder ofOthers) {
    this.ofMarked = ofMarked;
    this.ofOthers = ofOthers;
  }

  public static void mark(ProducerRecord<byte[], byte[]> record) {
    record.headers().add(HEADER, new byte[0]);
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    return (record.headers().lastHeader(HEADER) == null ? ofOthers : ofMarked).read(record);
  }
}
