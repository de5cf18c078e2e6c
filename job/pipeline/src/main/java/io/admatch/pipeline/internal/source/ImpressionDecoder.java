package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.BeaconMapper;
import io.admatch.formats.internal.mapping.ImpressionMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.AvroRows;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.schema.Beacon;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes each record to a row, and maps the row to one impression or beacon. */
class ImpressionDecoder extends RecordDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(ImpressionDecoder.class);

  static final byte[] OWN_BEACON = Generations.header(Beacon.getClassSchema());

  private final AvroRows ownBeacons = new AvroRows(Beacon.getClassSchema());
  private final BeaconMapper beacons;
  private final RowDecoder rows;
  private final Mapping mapping;
  private final ImpressionMapper mapper;
  private final boolean idFromRecord;
  private final boolean timeFromRecord;

  ImpressionDecoder(RowDecoder rows, Mapping mapping) {
    this.rows = rows;
    this.mapping = mapping;
    this.beacons = new BeaconMapper(mapping, List.of());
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
    byte[] value = RowDecoder.Part.VALUE.of(record);
    if (hasHeader(value, OWN_BEACON)) {
      if (mapping.beacons() == Mapping.Beacons.NONE) {
        throw new BadRecordException(
            RejectionReason.BAD_BEACON,
            "it is a beacon, and beacons are read only under --confirm-within");
      }
      return List.of(
          beacons.map(
              ownBeacons.decodeWhole(value, Generations.HEADER_BYTES),
              null,
              System.currentTimeMillis()));
    }
    TreeRow row = rows.decode(record, RowDecoder.Part.VALUE);
    return beacons.isBeacon(row)
        ? List.of(
            beacons.map(
                row,
                timeFromRecord ? Instant.ofEpochMilli(record.timestamp()) : null,
                System.currentTimeMillis()))
        : impressionsOf(row, record);
  }

  static boolean hasHeader(byte[] value, byte[] header) {
    return value.length > header.length
        && Arrays.equals(value, 0, header.length, header, 0, header.length);
  }

  List<Input> impressionsOf(TreeRow row, ConsumerRecord<byte[], byte[]> record)
      throws BadRecordException {
    return List.of(map(row, record));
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
