package io.admatch.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The part of the schema registry's documented REST API that admatch uses, on loopback. */
public final class FakeRegistry implements AutoCloseable {
  public static final String USER_INFO = "reader:registry-s3cret";

  public static final String TOKEN = "b3arer-s3cret";
  private static final ObjectMapper JSON = new ObjectMapper();

  public final AtomicInteger requests = new AtomicInteger();

  /** How many of the coming requests get HTTP 503. */
  public final AtomicInteger failures = new AtomicInteger();

  /** Response bodies by path, with or without a query. */
  public final Map<String, Object> resources = new ConcurrentHashMap<>();

  private final AtomicInteger ids = new AtomicInteger(100);
  private final HttpServer server;

  public FakeRegistry() throws IOException {
    this(HttpServer.create());
  }

  /** Takes a server that is not yet bound. */
  public FakeRegistry(HttpServer unbound) throws IOException {
    server = unbound;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  public int add(String schema) {
    int id = ids.incrementAndGet();
    resources.put("/schemas/ids/" + id, Map.of("schema", schema));
    return id;
  }

  private void handle(HttpExchange exchange) throws IOException {
    requests.incrementAndGet();
    String whole = URLDecoder.decode(exchange.getRequestURI().toString(), UTF_8);
    String path = resources.containsKey(whole) ? whole : exchange.getRequestURI().getPath();
    String expected = "Basic " + Base64.getEncoder().encodeToString(USER_INFO.getBytes(UTF_8));
    if (failures.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      send(exchange, 503, Map.of("error_code", 50001, "message", "Error in the backend datastore"));
    } else if (!List.of(expected, "Bearer " + TOKEN)
        .contains("" + exchange.getRequestHeaders().getFirst("Authorization"))) {
      send(exchange, 401, Map.of("error_code", 401, "message", "Unauthorized"));
    } else if (exchange.getRequestMethod().equals("POST")
        && path.matches("/subjects/[^/]+-value/versions")) {
      String schema = JSON.readTree(exchange.getRequestBody()).get("schema").asText();
      send(exchange, 200, Map.of("id", add(schema)));
    } else if (resources.containsKey(path)) {
      send(exchange, 200, resources.get(path));
    } else if (path.startsWith("/schemas/ids/")) {
      send(exchange, 404, Map.of("error_code", 40403, "message", "Schema not found"));
    } else {
      send(exchange, 404, Map.of("error_code", 404, "message", "HTTP 404 Not Found"));
    }
  }

  private static void send(HttpExchange exchange, int status, Object body) throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(body);
    exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
    exchange.sendResponseHeaders(status, bytes.length);
    try (exchange) {
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
