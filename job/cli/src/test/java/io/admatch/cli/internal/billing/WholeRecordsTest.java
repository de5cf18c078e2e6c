package io.admatch.cli.internal.billing;

import static io.admatch.cli.internal.billing.HandMadeMetrics.period;
import static io.admatch.cli.internal.billing.HandMadeMetrics.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.billing.WholeRecords.Flaw;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WholeRecordsTest {
  private static final String DAY = "2026-03-02T00:00:00Z";

  private final List<MetricsV4> passedOn = new ArrayList<>();
  private final WholeRecords records = new WholeRecords(passedOn::add);

  private static MetricsV4 whole() {
    return period(DAY, row("acme", 2, 1), row("bolt", 3, 4));
  }

  private static MetricsV4 firstPart() {
    return MetricsRecords.part(whole(), List.of(row("acme", 2, 1)), null, /* withTotals= */ false);
  }

  private static MetricsV4 lastPart() {
    return MetricsRecords.part(whole(), List.of(row("bolt", 3, 4)), null, /* withTotals= */ true);
  }

  @Test
  void aSplitRecordIsJoinedAndCountedOnceThoughItsPartsAreRepeated() throws IOException {
    for (MetricsV4 part : List.of(firstPart(), firstPart(), lastPart(), firstPart(), lastPart())) {
      records.add(part);
    }

    assertThat(passedOn).containsExactly(whole());
    assertThat(records.flaws()).isEmpty();
  }

  @Test
  void aRecordThatLacksAPartIsNotBilled() throws IOException {
    records.add(lastPart());

    assertThat(passedOn).isEmpty();
    assertThat(records.flaws()).map(Flaw::kind).containsExactly(Flaw.Kind.MISSING);
  }

  @Test
  void ofTwoRecordsThatDifferTheFirstCounts() throws IOException {
    records.add(whole());
    records.add(period(DAY, row("acme", 1, 9)));

    assertThat(passedOn).containsExactly(whole());
    assertThat(records.flaws()).map(Flaw::kind).containsExactly(Flaw.Kind.DIFFERING);
  }

  @Test
  void aPlanThatWasSentInPartsOfItsOwnIsJoinedToo() throws IOException {
    List<PlannedOrder> plan =
        List.of(
            new PlannedOrder("acme", 9L, "2026-03-03", List.of(4L, 3L), List.of()),
            new PlannedOrder("bolt", 5L, "2026-03-03", List.of(2L), List.of("acme")));
    for (PlannedOrder entry : plan) {
      records.add(MetricsRecords.part(whole(), List.of(), List.of(entry), /* withTotals= */ false));
    }
    records.add(firstPart());
    records.add(lastPart());

    assertThat(passedOn).singleElement().extracting(MetricsV4::getPlan).isEqualTo(plan);
    assertThat(records.flaws()).isEmpty();
  }
}
