package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.replay.Replay;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.testing.Wire;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apicurio's registry, through its Confluent-compatible API. */
@Tag("extended")
class RegistryIT {
  @TempDir Path folder;

  private static String get(String url) throws Exception {
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private static void register(String url, String subject, String file) throws Exception {
    String schema = Files.readString(Build.DISTRIBUTION.resolve("schemas/registry").resolve(file));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/subjects/" + subject + "/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    new ObjectMapper().writeValueAsString(Map.of("schema", schema))))
            .build();
    assertThat(
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
        .contains("\"id\"");
  }

  /** A step of the one test, since the registry takes long to start. */
  private void withSchemasRegisteredInAdvance(String url, List<String> formats, Sample sample)
      throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Path properties =
        Files.write(
            folder.resolve("governed.properties"),
            List.of(
                "auto.register.schemas=false",
                "value.subject.name.strategy=io.confluent.kafka.serializers.subject.TopicRecordNameStrategy"));
    List<String> feed =
        Ran.flatten(
            "feed",
            deployment.topicFlags(),
            formats,
            List.of("--kafka-properties", properties, "--impressions", sample.impressionsFile));
    String subject = deployment.topics.impressions() + "-io.admatch.schema.Impression";

    Ran refused = Ran.admatch(feed);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("schemas/registry/impression-v2.avsc", subject);
    assertThat(get(url + "/subjects")).doesNotContain(deployment.topics.impressions());

    register(url, subject, "impression-v2.avsc");
    assertThat(Ran.admatch(feed).succeeded().out()).contains("1,000 impressions");
  }

  /** Another step of the one test. */
  private void withBeacons(List<String> formats) throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Path own = Files.createDirectory(folder.resolve("beacons"));
    Ran.admatch("feed", deployment.topicFlags(), formats, BeaconsIT.smallFiles(own)).succeeded();
    Ran.admatch(
            "run",
            deployment.jobFlags(own),
            formats,
            BeaconsIT.WAITING,
            "--policy=greedy",
            "--deduplicate=1h",
            "--until-end")
        .succeeded();
    Ran.admatch("report", deployment.topicFlags(), formats, "--out", own.resolve("live"))
        .succeeded();

    assertThat(own.resolve("live/invoice.csv")).hasContent(BeaconsIT.INVOICE);
  }

  @Test
  void allTopicsGoThroughItAndRelease1sSchemaReadsTheMetrics() throws Exception {
    Path jar;
    try (Stream<Path> files =
        Files.walk(Build.DISTRIBUTION.getParent().resolveSibling("registry"))) {
      jar = files.filter(file -> file.toString().endsWith("-runner.jar")).findAny().orElseThrow();
    }
    int port = Cluster.freePort();
    try (Child registry =
        Child.of(
            folder,
            Child.JAVA,
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-Dquarkus.http.host=127.0.0.1",
            "-Dquarkus.http.port=" + port,
            "-Dquarkus.oidc.tenant-enabled=false",
            "-jar",
            jar)) {
      registry.awaitOutput("Listening on");
      String url = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
      Sample sample = new Sample(folder, 1000, GeneratedTraffic.Kind.TARGETED);
      Deployment deployment = Deployment.onSharedBroker();
      List<String> formats =
          List.of(
              "--schema-registry=" + url,
              "--impressions-format=confluent",
              "--advertisers-format=confluent",
              "--output-format=confluent");
      Ran.admatch(
              "feed",
              deployment.topicFlags(),
              formats,
              "--advertisers",
              sample.advertisersFile,
              "--impressions",
              sample.impressionsFile)
          .succeeded();
      deployment.send(
          List.of(
              new ProducerRecord<>(
                  deployment.topics.impressions(), Wire.confluent(9999, new byte[9]))));
      assertThat(
              Ran.admatch(
                      "run",
                      deployment.jobFlags(folder),
                      formats,
                      "--policy=planned",
                      "--until-end")
                  .succeeded()
                  .out())
          .contains("1 UNKNOWN_SCHEMA", "Lift 0.");

      Function<byte[], Decision> avro = AvroEvents.decoder(Decision.class);
      assertThat(
              Sample.bySegment(
                  deployment.committed(
                      deployment.topics.decisions(),
                      bytes -> avro.apply(Arrays.copyOfRange(bytes, 5, bytes.length)))))
          .isEqualTo(sample.replayed("planned"));
      List<byte[]> metrics = deployment.committed(deployment.topics.metrics(), bytes -> bytes);
      byte[] last = metrics.get(metrics.size() - 1);
      Schema writer =
          new Schema.Parser()
              .parse(
                  new ObjectMapper()
                      .readTree(get(url + "/schemas/ids/" + ByteBuffer.wrap(last).getInt(1)))
                      .get("schema")
                      .asText());
      assertThat(writer.getField("exchangeOnly")).isNotNull();
      Metrics read =
          new SpecificDatumReader<Metrics>(
                  writer, Metrics.getClassSchema(), new Metrics().getSpecificData())
              .read(null, DecoderFactory.get().binaryDecoder(last, 5, last.length - 5, null));
      assertThat(
              Replay.run(
                      sample.advertisersFile,
                      sample.impressionsFile,
                      "--seed=1",
                      "--policy=planned")
                  .metrics())
          .contains(read);

      withSchemasRegisteredInAdvance(url, formats, sample);
      withBeacons(formats);

      Ran.admatch("report", deployment.topicFlags(), formats, "--out", folder.resolve("live"))
          .succeeded();
      Ran.admatch(
              "replay",
              "--advertisers",
              sample.advertisersFile,
              "--impressions",
              sample.impressionsFile,
              "--seed=1",
              "--policy=planned",
              "--out",
              folder.resolve("replayed"))
          .succeeded();
      for (String name : List.of("bill.csv", "invoice.csv")) {
        assertThat(folder.resolve("live").resolve(name))
            .hasSameTextualContentAs(folder.resolve("replayed").resolve(name));
      }
    }
  }
}
