package io.admatch.cli.internal.analysis;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.allocate.SegmentBatch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.watermark.Watermark;

/** Gives every trial the same impressions, on all cores. */
final class SideBySide implements SegmentBatch.Target {
  /** Sharing work out costs more than a short run does. */
  private static final int OFFERS_AT_ONCE = 1 << 15;

  private record Run(String segment, List<Input.Traffic> traffic) {}

  private final List<Trial> trials;
  private final List<Run> due = new ArrayList<>();
  private int dueOffers;

  /** Beacons find their impressions by id, and no other figure depends on ids. */
  private final boolean needsIds;

  SideBySide(List<Trial> trials, boolean needsIds) {
    this.needsIds = needsIds;
    this.trials = trials;
  }

  @Override
  public void decide(String segment, Iterator<Input.Traffic> traffic) {
    List<Input.Traffic> rows = new ArrayList<>();
    traffic.forEachRemaining(
        row ->
            rows.add(
                !needsIds && row instanceof Input.Impression impression
                    ? new Input.Impression(segment, withoutId(impression.offer()), null)
                    : row));
    due.add(new Run(segment, rows));
    dueOffers += rows.size();
    if (dueOffers >= OFFERS_AT_ONCE) {
      decideDue();
    }
  }

  @Override
  public void advance(Watermark mark) {
    decideDue();
    forEach(trial -> trial.advance(mark.getTimestamp()));
  }

  private void decideDue() {
    forEach(trial -> due.forEach(run -> trial.decide(run.segment(), run.traffic())));
    due.clear();
    dueOffers = 0;
  }

  /** Every trial would otherwise keep its own copy of the ids that it holds. */
  private static Offer withoutId(Offer offer) {
    return new Offer(
        "",
        offer.timestamp(),
        offer.weight(),
        offer.exchangeCpm(),
        offer.tags(),
        offer.candidateWeights());
  }

  /** The last policies are the slowest, so they start first, and each thread takes what is next. */
  private void forEach(Consumer<Trial> action) {
    AtomicInteger left = new AtomicInteger(trials.size());
    IntStream.range(0, trials.size())
        .parallel()
        .forEach(turn -> action.accept(trials.get(left.decrementAndGet())));
  }
}
