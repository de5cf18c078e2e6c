package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.testing.FakeRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cluster jar against a broker that takes signed OAuth tokens from an issuer on loopback. */
@Tag("slow")
class OAuthIT {
  private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
  private static final String OAUTH = "org.apache.kafka.common.security.oauthbearer.";
  private static final String PLAIN_LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"test\" password=\"test\" user_test=\"test\";";

  @TempDir Path folder;

  @AfterEach
  void allowNoUrls() {
    System.clearProperty(ALLOWED_URLS);
  }

  private static String tokenSignedBy(RsaJsonWebKey key) throws Exception {
    JwtClaims claims = new JwtClaims();
    claims.setSubject("admatch");
    claims.setIssuedAtToNow();
    claims.setExpirationTimeMinutesInTheFuture(60);
    JsonWebSignature token = new JsonWebSignature();
    token.setPayload(claims.toJson());
    token.setKey(key.getPrivateKey());
    token.setAlgorithmHeaderValue("RS256");
    return token.getCompactSerialization();
  }

  /** The test's own clients log in with a password. */
  private LocalBroker brokerTrusting(RsaJsonWebKey key) throws Exception {
    String keys =
        "file:" + Files.writeString(folder.resolve("keys.json"), new JsonWebKeySet(key).toJson());
    System.setProperty(ALLOWED_URLS, keys);
    return new LocalBroker(
        0,
        folder.resolve("kafka"),
        Map.of(
            "listener.security.protocol.map",
            "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms",
            "PLAIN,OAUTHBEARER",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "sasl.oauthbearer.jwks.endpoint.url",
            keys,
            "listener.name.client.plain.sasl.jaas.config",
            PLAIN_LOGIN,
            "listener.name.client.oauthbearer.sasl.jaas.config",
            OAUTH + "OAuthBearerLoginModule required unsecuredLoginStringClaim_sub=\"broker\";",
            "listener.name.client.oauthbearer.sasl.server.callback.handler.class",
            OAUTH + "OAuthBearerValidatorCallbackHandler"));
  }

  @Test
  void theJobLogsInOnceKafkaMayUseTheIssuersUrl() throws Exception {
    RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
    Sample sample = new Sample(folder, 200);
    try (FakeRegistry issuer = new FakeRegistry();
        LocalBroker broker = brokerTrusting(key)) {
      String url = issuer.url() + "/token";
      issuer.resources.put("/token", Map.of("access_token", tokenSignedBy(key)));
      Map<String, String> password =
          Map.of(
              "security.protocol", "SASL_PLAINTEXT",
              "sasl.mechanism", "PLAIN",
              "sasl.jaas.config", PLAIN_LOGIN);
      Deployment deployment = new Deployment(new KafkaAccess(broker.address(), password), "");
      deployment.publish(sample.traffic.roster());
      deployment.feed(sample.impressions);
      Path properties =
          Files.write(
              folder.resolve("kafka.properties"),
              List.of(
                  "security.protocol=SASL_PLAINTEXT",
                  "sasl.mechanism=OAUTHBEARER",
                  "sasl.login.callback.handler.class=" + OAUTH + "OAuthBearerLoginCallbackHandler",
                  "sasl.jaas.config=" + OAUTH + "OAuthBearerLoginModule required;",
                  "sasl.oauthbearer.token.endpoint.url=" + url,
                  "sasl.oauthbearer.client.credentials.client.id=reader",
                  "sasl.oauthbearer.client.credentials.client.secret=registry-s3cret"));
      List<String> flags =
          Ran.flatten(deployment.jobFlags(folder), "--kafka-properties", properties);

      Ran notAllowed = Ran.admatch("run", flags);

      assertThat(notAllowed.status()).isEqualTo(2);
      assertThat(notAllowed.err()).contains("-D" + ALLOWED_URLS, "env.java.opts");

      // Status 1 is that of an outage, which a recovering JobManager waits out.
      System.setProperty(ALLOWED_URLS, url);
      issuer.failures.set(Integer.MAX_VALUE);
      Ran issuerDown = Ran.admatch("run", flags);
      assertThat(issuerDown.status()).as(issuerDown.err()).isEqualTo(1);
      assertThat(issuerDown.err()).contains("cannot log in").doesNotContain("s3cret");
      issuer.failures.set(0);

      Map<String, String> allowing =
          Map.of("env.java.default-opts.all", "-D" + ALLOWED_URLS + "=" + url);
      try (Cluster cluster = new Cluster(folder, Cluster.OWN_VERSION, allowing)) {
        cluster.startSession();
        cluster.startTaskManager();
        cluster.submit(Cluster.JAR, flags);

        assertThat(Sample.bySegment(deployment.awaitDecided(200)))
            .isEqualTo(sample.replayed("doubling"));
        assertThat(cluster.logs()).doesNotContain("registry-s3cret");
      }
    }
  }
}
