package io.admatch.core.internal.market;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Instance;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodsTest {

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "America/New_York", "America/Santiago", "Australia/Lord_Howe"})
  void periodsTileTimeThroughClockChanges(ZoneId zone) {
    for (int minutes : new int[] {45, 60, 90, 360, 1440, 7 * 1440}) {
      Periods periods = new Periods(Duration.ofMinutes(minutes), zone);
      Instance period =
          periods.instanceAt("s", Instant.parse("2026-01-01T00:00:00Z").toEpochMilli());
      for (long end = period.start() + Duration.ofDays(365).toMillis(); period.end() < end; ) {
        assertThat(periods.instanceAt("s", period.end() - 1)).isEqualTo(period);
        assertThat(periods.instanceAt("s", (period.start() + period.end()) / 2)).isEqualTo(period);
        Instance next = periods.instanceAt("s", period.end());
        assertThat(next.start()).isEqualTo(period.end());
        period = next;
      }
    }
  }
}
