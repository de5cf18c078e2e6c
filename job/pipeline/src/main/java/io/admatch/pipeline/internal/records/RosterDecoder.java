package io.admatch.pipeline.internal.records;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.mapping.ContractMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.text.Texts;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** One roster update a record. */
final class RosterDecoder extends RecordDecoder {
  private final RowDecoder rows;
  private final ContractMapper mapper;

  RosterDecoder(TopicFormat format, Mapping mapping) {
    this.rows = format.decoder(io.admatch.schema.Advertiser.getClassSchema());
    this.mapper = new ContractMapper(mapping, mapping.numbers());
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    RosterKey key = RosterKey.parse(record.key());
    Advertiser terms = null;
    if (record.value() != null) {
      Contract contract = mapper.map(rows.decode(record.value()));
      terms = contract.terms();
      RosterKey expected = new RosterKey(contract.segment(), terms.id());
      // Under any other key, compaction could drop this row or keep an older one.
      if (!expected.equals(key)) {
        throw new BadRecordException(
            Fault.BAD_ADVERTISER, "the record's key must be " + Texts.quote(expected));
      }
    }
    if (key == null) {
      throw new BadRecordException(
          Fault.BAD_ADVERTISER, "the key of a tombstone must be segment/advertiser");
    }
    return List.of(
        new Input.RosterUpdate(
            key.segment(), key.advertiser(), terms, record.partition(), record.offset()));
  }
}
