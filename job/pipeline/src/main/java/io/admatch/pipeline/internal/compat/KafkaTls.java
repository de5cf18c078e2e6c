package io.admatch.pipeline.internal.compat;

import java.util.Map;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/**
 * Reads Kafka's {@code ssl.} properties with the internal class that Kafka's own clients use, so
 * that they mean the same for a schema registry. That class is used only if such a property is
 * given.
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
