package io.admatch.pipeline.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.schema.Decision;
import io.admatch.schema.PassReason;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.testutils.logging.LoggerAuditingExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.event.Level;

/** How the roster that is loaded at a start meets the stream of updates and the saved state. */
class RosterStateTest {

  private static RosterSource topic(Set<String> unreadable, Advertiser... rows) {
    List<Input.RosterUpdate> updates =
        Stream.of(rows).map(row -> new Input.RosterUpdate("sports", row.id(), row, 0, 0)).toList();
    return new Topic(
        new RosterSource.TopicContents(
            "advertisers",
            TopicFacts.Identity.UNKNOWN,
            updates,
            Map.of("sports", unreadable),
            Map.of(0, 10L),
            false));
  }

  private record Topic(Loaded loaded) implements RosterSource {
    @Override
    public Loaded load(Predicate<String> ownsSegment) {
      return loaded;
    }

    @Override
    public PaddedSegments paddedSegments() {
      return segment -> false;
    }
  }

  @ParameterizedTest
  @EnumSource(Harness.Backend.class)
  void aRowOutlivesABadUpdateButNotItsAbsence(Harness.Backend backend) throws Exception {
    try (Harness job = new Harness(Policy.GREEDY, backend)) {
      job.roster = topic(Set.of(), new Advertiser("acme", 2, 9), new Advertiser("gone", 7, 9));
      job.start();
      job.update("acme", new Advertiser("acme", 3, 9));

      // Compaction has left only a bad update for one, and not even a tombstone for the other.
      job.roster = topic(Set.of("acme"));
      job.restore();
      job.restore();
      assertThat(job.offer(Harness.START, 1))
          .extracting(Decision::getAdvertiser, Decision::getValue)
          .containsExactly("acme", 3.0);
    }
  }

  @Test
  void updatesThatTheLoadHasSeenAreNotAppliedAgain() throws Exception {
    try (Harness job = new Harness(Policy.GREEDY, Harness.Backend.HASHMAP)) {
      job.roster = topic(Set.of(), new Advertiser("acme", 2, 9));
      job.start();
      job.send(new Input.RosterUpdate("sports", "acme", null, 0, 9));
      assertThat(job.offer(Harness.START, 1).getAdvertiser()).isEqualTo("acme");
      job.send(new Input.RosterUpdate("sports", "acme", null, 0, 10));
      assertThat(job.offer(Harness.START, 1).getReason()).isEqualTo(PassReason.NO_ADVERTISERS);
      assertThat(job.leftovers()).doesNotContain("contracts");
    }
  }

  @RegisterExtension
  final LoggerAuditingExtension log = new LoggerAuditingExtension(Roster.class, Level.WARN);

  @Test
  void aRosterThatGrowsInAnOpenPeriodIsWarnedOfOnce() throws Exception {
    try (Harness job = new Harness(Policy.GREEDY, Harness.Backend.HASHMAP)) {
      job.roster = topic(Set.of(), new Advertiser("acme", 2, 9));
      job.start();
      job.offer(Harness.START, 1);
      for (int number = 0; number < 300; number++) {
        job.update("o" + number, new Advertiser("o" + number, 1, 1));
      }
      assertThat(log.getMessages())
          .singleElement()
          .asString()
          .contains("200 orders", "--optimum estimate");
    }
  }
}
