package io.admatch.pipeline.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.text.Texts;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A client for the REST API of a Confluent schema registry. */
public final class SchemaRegistry {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(5);

  /**
   * Where a registry is.
   *
   * @param userInfo {@code user:password} for basic authentication, or null
   * @param patience how long a registry that is down is retried
   */
  public record Address(URI url, @Nullable String userInfo, Duration patience)
      implements Serializable {
    @Override
    public String toString() {
      return url.toString();
    }
  }

  private final Address address;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(REQUEST_TIMEOUT)
          .build();

  public SchemaRegistry(Address address) {
    this.address = address;
  }

  /**
   * Fetches a writer schema.
   *
   * @throws BadRecordException only if the registry itself says that the id is no Avro schema
   * @throws ServiceException if it gives no such answer, since the record may well be good
   */
  public Schema schema(int id) throws BadRecordException {
    JsonNode answer = call(request("schemas/ids/" + id));
    if (answer.path("error_code").asInt() == SCHEMA_NOT_FOUND) {
      throw new BadRecordException(Fault.UNKNOWN_SCHEMA, "the registry has no schema " + id);
    }
    String type = answer.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException(
          Fault.UNKNOWN_SCHEMA, "schema " + id + " is " + Texts.quote(type) + ", not Avro");
    }
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      return parse(answer, parser, new HashSet<>());
    } catch (AvroRuntimeException e) {
      throw failure("sent a schema " + id + " that is not valid: " + Texts.firstLine(e));
    }
  }

  private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> parsed) {
    for (JsonNode reference : answer.path("references")) {
      String path =
          subject(reference.path("subject").asText()) + "/" + reference.path("version").asInt();
      if (parsed.add(path)) {
        parse(call(request(path)), parser, parsed);
      }
    }
    return parser.parse(answer.path("schema").asText());
  }

  /** Registers a schema as a topic's value schema, and returns its id. */
  public int register(String topic, Schema schema) {
    String body = JSON.createObjectNode().put("schema", schema.toString()).toString();
    JsonNode id =
        call(request(subject(topic + "-value"))
                .header("Content-Type", MEDIA_TYPE)
                .POST(HttpRequest.BodyPublishers.ofString(body)))
            .path("id");
    if (!id.isInt()) {
      throw failure("gave no id for the schema of " + topic);
    }
    return id.intValue();
  }

  private static String subject(String name) {
    return "subjects/" + URLEncoder.encode(name, UTF_8).replace("+", "%20") + "/versions";
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address.url().toString().replaceFirst("/*$", "/") + path))
            .header("Accept", MEDIA_TYPE + ", application/json")
            .timeout(REQUEST_TIMEOUT);
    if (address.userInfo() != null) {
      byte[] credentials = address.userInfo().getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }
    return request;
  }

  private JsonNode call(HttpRequest.Builder request) {
    long deadline = System.nanoTime() + address.patience().toNanos();
    try {
      for (long pause = 100; ; pause = Math.min(pause * 2, 2000)) {
        try {
          return answerOf(http.send(request.build(), HttpResponse.BodyHandlers.ofString()));
        } catch (IOException e) {
          if (System.nanoTime() - deadline >= 0) {
            throw failure("is not available: " + Texts.firstLine(e));
          }
          Thread.sleep(pause);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was still being asked when the job stopped");
    }
  }

  /** Throws an IOException for what is worth another try. */
  private JsonNode answerOf(HttpResponse<String> response) throws IOException {
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw failure("refused the credentials (HTTP " + status + "); check basic.auth.user.info");
    }
    if (status >= 500 || status == 408 || status == 429) {
      throw new IOException("HTTP " + status);
    }
    JsonNode answer = JSON.readTree(response.body());
    if (status != 200 && answer.path("error_code").asInt() != SCHEMA_NOT_FOUND) {
      throw failure("answered HTTP " + status + " " + Texts.quote(answer.path("message").asText()));
    }
    return answer;
  }

  private ServiceException failure(String what) {
    return new ServiceException("the schema registry at " + address + " " + what);
  }
}
