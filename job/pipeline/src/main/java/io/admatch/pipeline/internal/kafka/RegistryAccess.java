package io.admatch.pipeline.internal.kafka;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.compat.KafkaTls;
import java.io.Serializable;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;

/**
 * Where a schema registry is, and how to get in. The properties have Confluent's names, and may
 * hold secrets.
 *
 * @param urls of the registry's nodes, any of which may answer
 * @param patience how long a registry that is down is retried
 */
public record RegistryAccess(
    List<URI> urls, Map<String, String> properties, Registration registration, Duration patience)
    implements Serializable {
  static final String USER_INFO = "basic.auth.user.info";
  static final String BEARER = "bearer.auth.";
  private static final String PREFIX = "schema.registry.";

  private static final Pattern SUPPORTED =
      Pattern.compile(
          "url|ssl\\..*|basic\\.auth\\.(user\\.info|credentials\\.source)|bearer\\.auth\\.(credentials\\.source|token|issuer\\.endpoint\\.url|client\\.id|client\\.secret|scope|logical\\.cluster|identity\\.pool\\.id)");

  /** Whether one of the user's client properties is the registry's, and so not Kafka's. */
  public static boolean owns(String name) {
    return name.startsWith(PREFIX) || name.startsWith("basic.auth.") || name.startsWith(BEARER);
  }

  /**
   * Picks the registry's properties from the user's, and refuses any that it would not act on.
   *
   * @param urls one URL, or several with commas between them
   */
  public static RegistryAccess of(String urls, Map<String, String> all, Duration patience) {
    Map<String, String> own = new HashMap<>();
    all.forEach(
        (name, value) -> {
          if (owns(name)) {
            own.put(
                name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name, value.strip());
          }
        });
    for (String name : own.keySet()) {
      if (!SUPPORTED.matcher(name).matches()) {
        throw new UnusableInputException(
            "the schema registry property " + Texts.quote(name) + " is not supported");
      }
    }
    expect(own, "basic.auth.credentials.source", List.of("USER_INFO"));
    expect(own, BEARER + "credentials.source", List.of("STATIC_TOKEN", "OAUTHBEARER"));
    if (own.containsKey(BEARER + "issuer.endpoint.url")
        && !(own.containsKey(BEARER + "client.id") && own.containsKey(BEARER + "client.secret"))) {
      throw new UnusableInputException(
          "a token issuer needs bearer.auth.client.id and bearer.auth.client.secret");
    }
    // An HTTP client would quote a header that it refuses.
    if (!own.getOrDefault(BEARER + "token", "").matches("[!-~]*")) {
      throw new UnusableInputException(
          "bearer.auth.token has a space or a character outside ASCII");
    }
    return new RegistryAccess(
        Stream.of(urls.split(",", -1)).map(RegistryAccess::checkedUrl).toList(),
        own,
        Registration.of(all),
        patience);
  }

  private static URI checkedUrl(String url) {
    // The URL is not repeated, in case it does hold a password.
    if (!url.strip().matches("https?://[\\w.:\\[\\]-]+(/[\\w./~-]*)?")) {
      throw new UnusableInputException(
          "--schema-registry must be one or more http or https URLs, with commas between them;"
              + " credentials go in --kafka-properties, as basic.auth.user.info");
    }
    return URI.create(url.strip());
  }

  private static void expect(Map<String, String> properties, String name, List<String> values) {
    if (!values.contains(properties.getOrDefault(name, values.get(0)))) {
      throw new UnusableInputException(name + " must be " + String.join(" or ", values));
    }
  }

  /**
   * With the key and trust stores of {@code schema.registry.ssl.*}, read as Kafka reads its own.
   */
  Http newClient() {
    if (properties.keySet().stream().noneMatch(name -> name.startsWith("ssl."))) {
      return new Http(null, /* checksHostNames= */ true);
    }
    try {
      return new Http(
          KafkaTls.socketFactory(properties),
          !"".equals(properties.get("ssl.endpoint.identification.algorithm")));
    } catch (KafkaException | LinkageError e) {
      throw new UnusableInputException("schema.registry.ssl settings: " + Texts.firstLine(e));
    }
  }

  @Override
  public String toString() {
    return urls.stream().map(URI::toString).collect(joining(","));
  }
}
