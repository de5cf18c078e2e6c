package io.admatch.formats.internal.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.AdvertiserTotalsV2;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.AdvertiserV2;
import io.admatch.schema.AdvertiserV3;
import io.admatch.schema.Beacon;
import io.admatch.schema.Decision;
import io.admatch.schema.Impression;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Topic data of every release stays readable, and so does today's to every release. */
class ReleasedSchemasTest {
  private static final List<Schema> CURRENT =
      List.of(
          Impression.getClassSchema(),
          io.admatch.schema.Advertiser.getClassSchema(),
          Decision.getClassSchema(),
          Metrics.getClassSchema(),
          Rejection.getClassSchema(),
          ImpressionV2.getClassSchema(),
          AdvertiserV2.getClassSchema(),
          AdvertiserV3.getClassSchema(),
          MetricsV2.getClassSchema(),
          MetricsV3.getClassSchema(),
          MetricsV4.getClassSchema(),
          Beacon.getClassSchema());

  static Stream<Path> released() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/released-schemas"))) {
      return files.filter(Files::isRegularFile).toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("released")
  void isCompatibleInBothDirections(Path file) throws IOException {
    Schema released = new Schema.Parser().parse(file.toFile());
    Schema current =
        CURRENT.stream()
            .filter(s -> s.getFullName().equals(released.getFullName()))
            .findAny()
            .orElseThrow();
    assertThat(incompatibilities(current, released)).isEmpty();
    assertThat(incompatibilities(released, current)).isEmpty();
    // Consumers know a generation's bytes and header, so even a new field with a default is a
    // break.
    assertThat(SchemaNormalization.toParsingForm(current))
        .isEqualTo(SchemaNormalization.toParsingForm(released));
    assertThat(Generations.of(Generations.forRegistry(current))).contains(current);
  }

  private static List<?> incompatibilities(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  /** Apicurio's registry finds a schema only by its exact text, down to the white space. */
  @Test
  void theFilesForARegistryAreExactlyWhatIsRegistered() throws IOException {
    // The job registers only the third and later generations of metrics.
    List<Schema> olderMetrics = List.of(Metrics.getClassSchema(), MetricsV2.getClassSchema());
    for (Schema schema : CURRENT) {
      if (!olderMetrics.contains(schema)) {
        Path file = Path.of("../../schemas/registry", Generations.registryFileOf(schema));
        assertThat(Files.readString(file)).isEqualTo(Generations.forRegistry(schema).toString());
      }
    }
  }

  @Test
  void everyFieldIsDocumented() {
    assertThat(
            Stream.concat(
                CURRENT.stream(),
                Stream.of(
                    AdvertiserTotals.getClassSchema(),
                    AdvertiserTotalsV2.getClassSchema(),
                    AdvertiserTotalsV3.getClassSchema(),
                    AdvertiserTotalsV4.getClassSchema(),
                    PlannedOrder.getClassSchema())))
        .flatMap(Schema::getFields)
        .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
  }
}
