package io.admatch.pipeline.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.core.Policy;
import io.admatch.core.internal.market.MarketRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterSettingsTest {
  @Test
  void flagsWinOverTheEnvironmentThenFlinksConfigurationThenTheFile(@TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("settings"),
            "policy=planned\nzone=UTC\nwindow=1s\nseed=1\nfield.id=in_file");
    ClusterSettings settings =
        new ClusterSettings(
            Map.of(
                "admatch.config",
                file.toString(),
                "admatch.zone",
                "Asia/Tokyo",
                "admatch.window",
                "2s",
                "admatch.seed",
                "2",
                "admatch.field.exchange_cpm",
                "in_flink",
                "admatch.until-end",
                "true",
                "parallelism.default",
                "3"),
            Map.of(
                "ADMATCH_WINDOW",
                "3s",
                "ADMATCH_SEED",
                "3",
                "ADMATCH_FIELD_EXCHANGE_CPM",
                "in_environment",
                "PATH",
                "/bin"));

    LiveOptions options = Parsers.parse(new LiveOptions(), settings.mergedWith("--seed", "4"));
    MarketRules rules = options.job.rules(0, options.input, Duration.ZERO);

    assertThat(rules.strategy().seed()).isEqualTo(4);
    assertThat(rules.window()).hasSeconds(3);
    assertThat(rules.periods().zone()).isEqualTo(ZoneId.of("Asia/Tokyo"));
    assertThat(rules.strategy().policy()).isEqualTo(Policy.PLANNED);
    assertThat(options.untilEnd).isTrue();
    assertThat(options.input.mapping().path("id")).hasToString("in_file");
    assertThat(options.input.mapping().path("exchangeCpm")).hasToString("in_environment");
    assertThat(settings.warnings()).isEmpty();
  }

  @Test
  void secretsBecomeKafkasPropertiesAndNeverArguments() {
    ClusterSettings settings =
        new ClusterSettings(
            Map.of("admatch.secrets.basic.auth.user.info", "user:word"),
            Map.of("ADMATCH_SECRETS_SASL_JAAS_CONFIG", "login"));

    assertThat(settings.kafkaProperties())
        .isEqualTo(Map.of("basic.auth.user.info", "user:word", "sasl.jaas.config", "login"));
    assertThat(settings.mergedWith()).isEmpty();
  }

  @Test
  void aBadSettingIsNamedByItsPlaceAndAnUnknownOneWithoutItsValue() {
    assertThatThrownBy(() -> new ClusterSettings(Map.of(), Map.of("ADMATCH_WINDOW", "hourly")))
        .hasMessageContainingAll("ADMATCH_WINDOW", "'hourly'");
    assertThatThrownBy(
            () -> new ClusterSettings(Map.of("admatch.sasl.jaas.config", "hidden"), Map.of()))
        .hasMessageContainingAll("admatch.sasl.jaas.config", "admatch.secrets.")
        .hasMessageNotContaining("hidden");
  }

  @Test
  void anUnknownVariableGetsAWarningUnlessKubernetesSetIt() {
    Map<String, String> environment =
        Map.of(
            "ADMATCH_POLCY",
            "hidden",
            "ADMATCH_REST_SERVICE_HOST",
            "",
            "ADMATCH_PORT",
            "",
            "ADMATCH_REST_PORT_8081_TCP_ADDR",
            "");

    assertThat(new ClusterSettings(Map.of(), environment).warnings())
        .singleElement()
        .asString()
        .contains("ADMATCH_POLCY")
        .doesNotContain("hidden");
  }
}
