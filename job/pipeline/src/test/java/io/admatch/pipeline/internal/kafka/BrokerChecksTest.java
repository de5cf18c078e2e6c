package io.admatch.pipeline.internal.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrokerChecksTest {
  /** No name server is asked for a name this long. */
  private static final String UNKNOWN_HOST = "a".repeat(300);

  @ParameterizedTest
  @ValueSource(strings = {"use_all_dns_ips", "resolve_canonical_bootstrap_servers_only"})
  void aBrokerWhoseNameDoesNotResolveIsAnOutageAndNotAWrongSetting(String lookup) {
    KafkaAccess kafka =
        new KafkaAccess(UNKNOWN_HOST + ":9092", Map.of("client.dns.lookup", lookup));

    assertThatThrownBy(() -> new BrokerChecks(kafka)).isInstanceOf(ServiceException.class);
  }
}
