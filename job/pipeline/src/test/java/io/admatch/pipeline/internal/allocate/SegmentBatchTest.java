package io.admatch.pipeline.internal.allocate;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentBatchTest implements SegmentBatch.Target {
  private final Map<String, List<Input.Traffic>> decided = new HashMap<>();
  private final List<Long> watermarks = new ArrayList<>();
  private final BitSet seen = new BitSet();
  private int longestRun;

  @Override
  public void decide(String segment, Iterator<Input.Traffic> impressions) {
    List<Input.Traffic> all = decided.computeIfAbsent(segment, name -> new ArrayList<>());
    int before = all.size();
    impressions.forEachRemaining(all::add);
    all.subList(before, all.size()).forEach(impression -> seen.set((int) impression.timestamp()));
    longestRun = Math.max(longestRun, all.size() - before);
  }

  @Override
  public void advance(Watermark mark) {
    assertThat(seen.nextClearBit(0)).isGreaterThan((int) mark.getTimestamp());
    watermarks.add(mark.getTimestamp());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300, 20_000})
  void segmentsKeepTheirOrderAndNoWatermarkOvertakesAnImpression(int segments) throws Exception {
    SegmentBatch batch = new SegmentBatch(this, BatchBudget.fixed(2 << 20));
    Random random = new Random(1);
    List<Input.Traffic> sent = new ArrayList<>();

    for (int i = 0; i < 150_000; i++) {
      Map<String, List<String>> tags = i % 9 == 0 ? Map.of("slot", List.of("top")) : Map.of();
      Map<String, Double> candidates = i % 33 == 0 ? Map.of("a", 0.5) : null;
      Offer offer =
          new Offer("é" + i, i, random.nextDouble(), i % 2 == 0 ? null : 2.0, tags, candidates);
      RecordLocation place = i % 21 == 0 ? new RecordLocation("topic", 1, i) : null;
      sent.add(new Input.Impression("s" + random.nextInt(segments), offer, place));
      batch.add(sent.get(i));
      if (i % 40_000 == 39_999) {
        batch.add(new Watermark(i));
      }
    }
    assertThat(seen.cardinality()).isBetween(75_000, 149_999);
    batch.flush();

    assertThat(decided).isEqualTo(sent.stream().collect(groupingBy(Input::segment)));
    assertThat(watermarks).containsExactly(39_999L, 79_999L, 119_999L);
    assertThat(longestRun).isLessThan(4000);
  }

  @Test
  void theBudgetIsWhatTakesTwoSecondsToDecideAtTheRecentPace() {
    BatchBudget budget = new BatchBudget(0, 32 << 20);
    IntStream.range(0, 100).forEach(i -> budget.spent(10_000_000, 100_000_000));
    assertThat(budget.limit()).isEqualTo(32 << 20);
    IntStream.range(0, 300).forEach(i -> budget.spent(4000, 100_000_000));
    assertThat(budget.limit()).isBetween(79_000L, 81_000L);
  }
}
