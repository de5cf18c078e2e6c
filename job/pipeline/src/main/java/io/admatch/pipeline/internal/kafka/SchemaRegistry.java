package io.admatch.pipeline.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A client for the REST API of a Confluent schema registry. */
public final class SchemaRegistry {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);

  /** Every subtask has clients of its own, and one warning for the process is enough. */
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  /** The registry's codes for a subject and for a schema that it does not have. */
  private static final Set<Integer> NOT_FOUND = Set.of(40401, 40403);

  private final RegistryAccess access;
  private final Http http;
  private final Credentials credentials;

  /** The index of the URL to ask. It moves on only when that node does not answer. */
  private int node;

  public SchemaRegistry(RegistryAccess access) {
    this.access = access;
    this.http = access.newClient();
    this.credentials = new Credentials(access, http);
  }

  /**
   * Fetches a writer schema.
   *
   * @param id a number or a GUID
   * @param subject tells the registry in which of its contexts to look for a number
   * @throws BadRecordException only if the registry itself says that the id is neither Avro nor a
   *     JSON Schema
   * @throws ServiceException if it gives no such answer, since the record may well be good
   */
  public WriterSchema schema(Object id, String subject) throws BadRecordException {
    JsonNode answer =
        get(
            id instanceof UUID
                ? "schemas/guids/" + id
                : "schemas/ids/" + id + "?subject=" + encode(subject));
    if (isNotFound(answer) && !(id instanceof UUID)) {
      // A producer may name its subjects after the record, and not the topic.
      answer = get("schemas/ids/" + id);
    }
    if (isNotFound(answer)) {
      throw new BadRecordException(
          RejectionReason.UNKNOWN_SCHEMA, "the registry has no schema " + id);
    }
    DataRules rules = DataRules.of(answer);
    if (rules.encodeWholeRecords()) {
      throw failure(
          "has a rule that encrypts or encodes the whole records of schema %s, which admatch cannot undo. Give the job a topic without that rule"
              .formatted(id));
    }
    rules.warningForReader(id).ifPresent(SchemaRegistry::warnOnce);
    String type = answer.path("schemaType").asText("AVRO");
    if (type.equals("JSON")) {
      return new WriterSchema.Json(answer.path("schema").asText());
    }
    if (!type.equals("AVRO")) {
      throw new BadRecordException(
          RejectionReason.UNKNOWN_SCHEMA,
          "schema " + id + " is " + Texts.quote(type) + ", not Avro or JSON");
    }
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      return new WriterSchema.Avro(parse(answer, parser, new HashSet<>()));
    } catch (AvroRuntimeException e) {
      throw failure("sent a schema " + id + " that is not valid: " + Texts.firstLine(e));
    }
  }

  /**
   * A type may be reached by several references, under other subjects or versions. As in
   * Confluent's own client, the first reference with each name counts.
   */
  private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> namesSeen) {
    for (JsonNode reference : answer.path("references")) {
      // A schema may go on referring to a version that has been soft-deleted.
      String path =
          subject(inContextOf(answer, reference.path("subject").asText()))
              + "/"
              + reference.path("version").asInt()
              + "?deleted=true";
      if (namesSeen.add(reference.path("name").asText(path))) {
        JsonNode referred = get(path);
        if (isNotFound(referred)) {
          throw failure(
              "lacks "
                  + Texts.quote(reference.path("subject").asText())
                  + ", to which a schema refers");
        }
        parse(referred, parser, namesSeen);
      }
    }
    return parser.parse(answer.path("schema").asText());
  }

  /** A reference that names no context is in that of the schema which makes it. */
  private static String inContextOf(JsonNode schema, String subject) {
    Matcher context = Pattern.compile(":\\.[^:]+:").matcher(schema.path("subject").asText());
    return !subject.startsWith(":.") && context.lookingAt() ? context.group() + subject : subject;
  }

  private static boolean isNotFound(JsonNode answer) {
    return NOT_FOUND.contains(answer.path("error_code").asInt());
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /**
   * Returns the id under which a topic's values are written in a generation of admatch's schemas.
   * Registers that schema first, unless the user has turned that off.
   */
  public int idForWriting(String topic, Schema generation) {
    Registration registration = access.registration();
    if (!registration.ignored().isEmpty()) {
      warnOnce(
          "The properties %s have no effect: admatch writes each record with the id of the very schema that it uses, in front of the value."
              .formatted(registration.ignored()));
    }
    Schema schema = Generations.forRegistry(generation);
    String subject = registration.subject(topic, schema);
    JsonNode answer =
        call(
            (registration.isAutomatic() ? subject(subject) : "subjects/" + encode(subject))
                + (registration.normalizes() ? "?normalize=true" : ""),
            JSON.createObjectNode().put("schema", schema.toString()).toString());
    if (isNotFound(answer) && !registration.isAutomatic()) {
      throw failure(
          "lacks the schema for topic %s, and auto.register.schemas is false. Register the file schemas/registry/%s under the subject %s"
              .formatted(topic, Generations.registryFileOf(generation), subject));
    }
    DataRules.of(answer).warningForWriter(subject).ifPresent(SchemaRegistry::warnOnce);
    JsonNode id = answer.path("id");
    if (!id.isInt()) {
      throw failure("gave no id for the schema of " + topic);
    }
    return id.intValue();
  }

  private static void warnOnce(String warning) {
    if (WARNED.add(warning)) {
      LOG.warn(warning);
    }
  }

  private static String subject(String name) {
    return "subjects/" + encode(name) + "/versions";
  }

  private JsonNode get(String path) {
    return call(path, null);
  }

  /** Asks each node in turn, and then again after a pause, until the patience is used up. */
  private JsonNode call(String path, @Nullable String body) {
    long deadline = System.nanoTime() + access.patience().toNanos();
    int nodes = access.urls().size();
    long pause = 100;
    try {
      for (int tries = 1; ; tries++) {
        try {
          return ask(access.urls().get(node), path, body);
        } catch (IOException e) {
          node = (node + 1) % nodes;
          if (tries % nodes == 0) {
            if (System.nanoTime() - deadline >= 0) {
              throw failure("is not available: " + Texts.firstLine(e));
            }
            Thread.sleep(pause);
            pause = Math.min(pause * 2, 2000);
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was still being asked when the job stopped");
    }
  }

  /** Throws an IOException for what is worth another try. */
  private JsonNode ask(URI url, String path, @Nullable String body) throws IOException {
    Map<String, String> headers = credentials.headers();
    headers.put("Accept", MEDIA_TYPE + ", application/json");
    if (body != null) {
      headers.put("Content-Type", MEDIA_TYPE);
    }
    Http.Response response =
        http.send(URI.create(url.toString().replaceFirst("/*$", "/") + path), headers, body);
    int status = response.status();
    if (status == 401 || status == 403) {
      throw failure(
          "refused the credentials (HTTP " + status + "); check basic.auth.* or bearer.auth.*");
    }
    if (status >= 500 || status == 408 || status == 429) {
      throw new IOException("HTTP " + status);
    }
    JsonNode answer = JSON.readTree(response.body());
    if (status != 200 && !isNotFound(answer)) {
      throw failure("answered HTTP " + status + " " + Texts.quote(answer.path("message").asText()));
    }
    return answer;
  }

  private ServiceException failure(String what) {
    return new ServiceException("the schema registry at " + access + " " + what);
  }
}
