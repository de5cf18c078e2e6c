package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.DoubleBillingGuard;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.testing.Certificate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with TLS, where the job has only the ACLs that the operations page lists. */
@Tag("extended")
class SecureBrokerIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%1$s\" password=\"%1$s-pass\"";

  @TempDir Path folder;

  private static AclBinding allow(
      AclOperation operation, ResourceType type, String name, PatternType pattern) {
    return new AclBinding(
        new ResourcePattern(type, name, pattern),
        new AccessControlEntry("User:job", "*", operation, AclPermissionType.ALLOW));
  }

  private static List<AclBinding> documented() {
    List<AclBinding> acls =
        new ArrayList<>(
            List.of(
                allow(AclOperation.READ, ResourceType.GROUP, "admatch:", PatternType.PREFIXED),
                allow(
                    AclOperation.WRITE,
                    ResourceType.TRANSACTIONAL_ID,
                    "admatch:",
                    PatternType.PREFIXED)));
    Topics.DEFAULT
        .all()
        .forEach(
            topic ->
                acls.add(allow(AclOperation.READ, ResourceType.TOPIC, topic, PatternType.LITERAL)));
    Stream.of("decisions", "metrics", "rejected")
        .forEach(
            topic ->
                acls.add(
                    allow(AclOperation.WRITE, ResourceType.TOPIC, topic, PatternType.LITERAL)));
    return acls;
  }

  @Test
  void theJobRunsAndResumes() throws Exception {
    String store = Certificate.create(folder).toString();
    Map<String, String> trust =
        Map.of("ssl.truststore.location", store, "ssl.truststore.password", Certificate.PASSWORD);
    Map<String, String> server = new HashMap<>(trust);
    server.putAll(
        Map.of(
            "listener.security.protocol.map",
            "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
            LOGIN.formatted("admin") + " user_admin=\"admin-pass\" user_job=\"job-pass\";",
            "ssl.keystore.location",
            store,
            "ssl.keystore.password",
            Certificate.PASSWORD,
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:admin;User:ANONYMOUS"));
    Function<String, Map<String, String>> client =
        user -> {
          Map<String, String> properties = new HashMap<>(trust);
          properties.putAll(
              Map.of(
                  "security.protocol",
                  "SASL_SSL",
                  "sasl.mechanism",
                  "PLAIN",
                  "sasl.jaas.config",
                  LOGIN.formatted(user) + ";"));
          return properties;
        };
    Path properties =
        Files.write(
            folder.resolve("job.properties"),
            client.apply("job").entrySet().stream().map(Object::toString).toList());

    try (LocalBroker broker = new LocalBroker(0, folder.resolve("kafka"), server)) {
      Deployment deployment =
          new Deployment(new KafkaAccess(broker.address(), client.apply("admin")), "");
      Sample sample = new Sample(folder, 1000);
      deployment.publish(sample.traffic.roster());
      List<String> run =
          Ran.flatten(
              "run", deployment.jobFlags(folder), "--kafka-properties", properties, "--until-end");
      assertThat(Ran.admatch(run).err()).contains("cannot look up topic impressions");
      try (Admin admin = deployment.kafka.admin()) {
        admin.createAcls(documented()).all().get();
        Deployment.eventually(
            () -> admin.describeAcls(AclBindingFilter.ANY).values().get(),
            acls -> acls.containsAll(documented()));
      }
      for (int day = 0; day < 2; day++) {
        deployment.feed(sample.part(day, 2));
        Ran.admatch(run).succeeded();
      }
      assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));

      checkStartWithoutTheRightToReadOutput(
          deployment, new KafkaAccess(broker.address(), client.apply("job")));
    }
  }

  /** A job must still tell an earlier run's output from its own. */
  private static void checkStartWithoutTheRightToReadOutput(Deployment deployment, KafkaAccess job)
      throws Exception {
    List<AclBinding> reads =
        Stream.of("decisions", "metrics")
            .map(topic -> allow(AclOperation.READ, ResourceType.TOPIC, topic, PatternType.LITERAL))
            .toList();
    try (Admin admin = deployment.kafka.admin()) {
      admin.deleteAcls(reads.stream().map(AclBinding::toFilter).toList()).all().get();
      Deployment.eventually(
          () -> admin.describeAcls(AclBindingFilter.ANY).values().get(),
          acls -> reads.stream().noneMatch(acls::contains));
    }
    LiveOptions options = Ran.liveOptions(deployment.topicFlags());
    LongFunction<DoubleBillingGuard> submittedAt =
        time ->
            new DoubleBillingGuard(
                job, deployment.topics, options.group(), options.startPosition(), false, time);

    assertThat(submittedAt.apply(0).checkStartWithoutState()).doesNotContain("earlier run");
    assertThatThrownBy(submittedAt.apply(System.currentTimeMillis())::checkStartWithoutState)
        .isInstanceOf(UnusableInputException.class);
  }
}
