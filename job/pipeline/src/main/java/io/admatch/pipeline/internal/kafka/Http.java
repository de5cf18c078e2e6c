package io.admatch.pipeline.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Sends HTTP requests. It uses the JDK's older client, since the newer one can turn the check of
 * host names off only for the whole JVM.
 *
 * @param sockets null for the JVM's own trust store
 */
record Http(@Nullable SSLSocketFactory sockets, boolean checksHostNames) {
  private static final int TIMEOUT_MILLIS = 5000;

  record Response(int status, String body) {}

  /** Sends a GET, or a POST if there is a body. */
  Response send(URI uri, Map<String, String> headers, @Nullable String body) throws IOException {
    if (!(uri.toURL().openConnection() instanceof HttpURLConnection connection)) {
      throw new IOException("not an http or https URL");
    }
    if (connection instanceof HttpsURLConnection secure) {
      if (sockets != null) {
        secure.setSSLSocketFactory(sockets);
      }
      if (!checksHostNames) {
        skipHostNameCheck(secure);
      }
    }
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    // A redirect could take the credentials to another server.
    connection.setInstanceFollowRedirects(false);
    headers.forEach(connection::setRequestProperty);
    if (body != null) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      return new Response(status, in == null ? "" : new String(in.readAllBytes(), UTF_8));
    }
  }

  /** The certificate must still be one that the trust store accepts. */
  private static void skipHostNameCheck(HttpsURLConnection connection) {
    connection.setHostnameVerifier((host, session) -> true);
  }
}
