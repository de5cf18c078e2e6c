package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.ImpressionMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes each record to a row, and maps the row to one impression. */
class ImpressionDecoder extends RecordDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(ImpressionDecoder.class);

  private final RowDecoder rows;
  private final Mapping mapping;
  private final ImpressionMapper mapper;
  private final boolean idFromRecord;
  private final boolean timeFromRecord;

  ImpressionDecoder(RowDecoder rows, Mapping mapping) {
    this.rows = rows;
    this.mapping = mapping;
    Currencies currencies = new Currencies();
    this.mapper =
        new ImpressionMapper(
            mapping,
            mapping.numbers(),
            List.of(),
            currency -> {
              if (currencies.add(currency)) {
                LOG.warn(
                    "The exchange's prices are in {}, and are added up as they are.", currencies);
              }
            });
    mapper.notes().forEach(note -> LOG.warn("On the impressions topic: {}", note));
    this.idFromRecord = Mapping.KAFKA_RECORD.equals(mapping.fields().get("id"));
    this.timeFromRecord = Mapping.KAFKA_RECORD.equals(mapping.fields().get("timestamp"));
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    return List.of(map(rowOf(record), record));
  }

  final TreeRow rowOf(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    return rows.decode(record, RowDecoder.Part.VALUE);
  }

  final Input.Impression map(Row row, ConsumerRecord<byte[], byte[]> record)
      throws BadRecordException {
    Input.Impression impression =
        mapper.map(
            row,
            idFromRecord ? record.partition() + ":" + record.offset() : null,
            timeFromRecord ? Instant.ofEpochMilli(record.timestamp()) : null,
            System.currentTimeMillis());
    return mapping.needsLocation(impression) ? impression.at(locationOf(record)) : impression;
  }
}
