package io.admatch.formats.internal.events;

import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Offer;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.schema.AdvertiserV2;
import io.admatch.schema.AdvertiserV3;
import io.admatch.schema.Impression;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.SchemaStore;
import org.junit.jupiter.api.Test;

class GenerationsTest {
  private static final ImpressionV2 PRICED =
      new Input.Impression(
              "s", new Offer("i", 1000, 0.5, 51.0, Map.of("slot", List.of("top")), null), null)
          .toAvroV2();

  @Test
  void aSchemaThatGainsAFieldIsReadBothWays() throws Exception {
    Schema today = ImpressionV2.getClassSchema();
    List<Schema.Field> fields =
        today.getFields().stream()
            .map(field -> new Schema.Field(field, field.schema()))
            .collect(toCollection(ArrayList::new));
    fields.add(new Schema.Field("viewability", Schema.create(Schema.Type.DOUBLE), "", 1.0));
    Schema later = Schema.createRecord(today.getName(), "", today.getNamespace(), false, fields);
    SchemaStore.Cache known = new SchemaStore.Cache();
    known.addSchema(today);
    known.addSchema(later);

    GenericRecord widened =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), later, known)
            .decode(new AvroEvents(today, Generations.header(today)).encode(PRICED));
    assertThat(List.of(widened.get("exchangeCpm"), widened.get("viewability")))
        .containsExactly(51.0, 1.0);

    byte[] written =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), later).encode(widened).array();
    assertThat(ImpressionV2.createDecoder(known).decode(written)).isEqualTo(PRICED);
    assertThat(
            new GenerationRows(Impression.getClassSchema(), List.of(today, later))
                .decode(written)
                .get(new FieldPath("exchangeCpm")))
        .isEqualTo(51.0);
    assertThatThrownBy(() -> new GenerationRows(Impression.getClassSchema()).decode(written))
        .isInstanceOfSatisfying(
            BadRecordException.class,
            e -> assertThat(e.reason()).isEqualTo(RejectionReason.UNKNOWN_SCHEMA));
  }

  @Test
  void aRegistrysSchemasKeepTheirNamesAndOnlyGainFields() {
    Map.of(
            ImpressionV2.getClassSchema(), Impression.getClassSchema(),
            AdvertiserV2.getClassSchema(), io.admatch.schema.Advertiser.getClassSchema(),
            AdvertiserV3.getClassSchema(), io.admatch.schema.Advertiser.getClassSchema(),
            MetricsV2.getClassSchema(), Metrics.getClassSchema(),
            MetricsV3.getClassSchema(), Metrics.getClassSchema())
        .forEach(
            (second, first) -> {
              Schema registered = Generations.forRegistry(second);
              assertThat(registered.getFullName()).isEqualTo(first.getFullName());
              assertThat(registered.getFields())
                  .hasSameSizeAs(second.getFields())
                  .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
              assertThat(
                      SchemaCompatibility.checkReaderWriterCompatibility(first, registered)
                          .getResult()
                          .getIncompatibilities())
                  .isEmpty();
              assertThat(
                      SchemaCompatibility.checkReaderWriterCompatibility(registered, first)
                          .getResult()
                          .getIncompatibilities())
                  .isEmpty();
            });
  }
}
