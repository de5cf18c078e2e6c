package io.admatch.pipeline.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signs requests to a registry: with a password, a fixed token, or one that an issuer gives out.
 */
final class Credentials {
  private final Map<String, String> properties;
  private final Http http;
  private @Nullable String issued;
  private long renewAt;

  Credentials(RegistryAccess access, Http toRegistry) {
    this.properties = access.properties();
    // The issuer is another server, so its name is checked whatever holds for the registry's.
    this.http = new Http(toRegistry.sockets(), /* checksHostNames= */ true);
  }

  /** The headers that a request to the registry needs. */
  Map<String, String> headers() throws IOException {
    Map<String, String> headers = new HashMap<>();
    String token = bearer("issuer.endpoint.url") != null ? issuedToken() : bearer("token");
    String userInfo = properties.get(RegistryAccess.USER_INFO);
    if (token != null || userInfo != null) {
      headers.put(
          "Authorization", token != null ? "Bearer " + token : basic(requireNonNull(userInfo)));
    }
    Map.of("logical.cluster", "target-sr-cluster", "identity.pool.id", "Confluent-Identity-Pool-Id")
        .forEach(
            (name, header) ->
                Optional.ofNullable(bearer(name)).ifPresent(value -> headers.put(header, value)));
    return headers;
  }

  private @Nullable String bearer(String name) {
    return properties.get(RegistryAccess.BEARER + name);
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  /** OAuth 2's client credentials grant. */
  private String issuedToken() throws IOException {
    if (issued != null && System.nanoTime() - renewAt < 0) {
      return issued;
    }
    String scope = bearer("scope");
    Http.Response response =
        http.send(
            URI.create(requireNonNull(bearer("issuer.endpoint.url"))),
            Map.of(
                "Authorization",
                basic(bearer("client.id") + ":" + bearer("client.secret")),
                "Content-Type",
                "application/x-www-form-urlencoded"),
            "grant_type=client_credentials"
                + (scope == null ? "" : "&scope=" + URLEncoder.encode(scope, UTF_8)));
    JsonNode answer;
    try {
      answer = new ObjectMapper().readTree(response.body());
    } catch (JsonProcessingException quotesTheBody) {
      throw new IOException(
          "its token issuer answered HTTP " + response.status() + " without JSON");
    }
    if (!answer.path("access_token").asText().matches("[!-~]+")) {
      throw new IOException(
          "its token issuer answered HTTP " + response.status() + " without a token");
    }
    issued = answer.path("access_token").asText();
    renewAt =
        System.nanoTime() + Duration.ofSeconds(answer.path("expires_in").asLong(60)).toNanos() / 2;
    return issued;
  }
}
