package io.admatch.formats.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.schema.Decision;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EventsTest {
  private static final Input.Impression IMPRESSION =
      new Input.Impression("i\"2", "süd", 1772409620123L, 0.5);
  private static final Instance PERIOD = new Instance("süd", 1772409600000L, 1772496000000L);
  private static final Decision DISPOSE =
      Decisions.dispose(
          PERIOD,
          IMPRESSION.offer(),
          299,
          new Assignment("acme", 1, new Assignment.Disposal("i1", 0.25, 1e-7)));

  @Test
  void avroReadsBackEveryKindOfDecision() {
    AvroEvents encoder = new AvroEvents(Decision.getClassSchema(), new byte[0]);
    List<Decision> decisions =
        List.of(
            DISPOSE,
            Decisions.assign(PERIOD, IMPRESSION.offer(), 1, new Assignment("acme", 2, null)),
            Decisions.pass(
                PERIOD, new Offer("\uD83D\uDE00".repeat(1024), 0, 1), MarketListener.Pass.NO_GAIN),
            Decisions.pass(PERIOD, IMPRESSION.offer(), MarketListener.Pass.LATE));
    assertThat(decisions)
        .map(encoder::encode)
        .map(AvroEvents.decoder(Decision.class))
        .isEqualTo(decisions);
  }

  @Test
  void jsonHasIsoTimesAndNoUnionWrappers() {
    assertThat(new String(new JsonEvents().encode(DISPOSE), UTF_8))
        .isEqualTo(
            """
            {"type":"DISPOSE","segment":"süd","periodStart":"2026-03-02T00:00:00Z","sequence":300,\
            "impressionId":"i1","timestamp":"2026-03-02T00:00:20.123Z","weight":0.25,\
            "advertiser":"acme","value":1.0E-7,"replacedBy":"i\\"2","reason":null}""");
  }

  @Property(seed = "1", tries = 200)
  void timesAreWrittenAsTheJdkWritesThem(@ForAll long seed) {
    Random random = new Random(seed);
    long start = random.nextLong() % 400_000_000_000_000L;
    List<Instant> times =
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    Instant.ofEpochMilli(start + random.nextInt(200_000_000))
                        .truncatedTo(i % 3 == 0 ? ChronoUnit.SECONDS : ChronoUnit.MILLIS)
                        .plusNanos(i / 29))
            .toList();
    assertThat(new String(new JsonEvents().encode(times), UTF_8))
        .isEqualTo(times.stream().map(Instant::toString).collect(joining("\",\"", "[\"", "\"]")));
  }
}
