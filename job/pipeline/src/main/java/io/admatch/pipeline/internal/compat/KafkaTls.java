package io.admatch.pipeline.internal.compat;

import java.util.Map;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/**
 * Reads Kafka's {@code ssl.} properties with the internal class that Kafka's own clients use, so
 * that they mean the same for a schema registry. On a client without that class, the caller turns
 * the {@link LinkageError} into a message that names the settings.
 */
public final class KafkaTls {
  private KafkaTls() {}

  public static SSLSocketFactory socketFactory(Map<String, String> properties) {
    try (DefaultSslEngineFactory tls = new DefaultSslEngineFactory()) {
      tls.configure(new ConfigDef().withClientSslSupport().parse(properties));
      return tls.sslContext().getSocketFactory();
    }
  }
}
