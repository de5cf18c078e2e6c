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

  private record Run(String segment, List<Offer> offers) {}

  private final List<Trial> trials;
  private final List<Run> due = new ArrayList<>();
  private int dueOffers;

  SideBySide(List<Trial> trials) {
    this.trials = trials;
  }

  @Override
  public void decide(String segment, Iterator<Input.Impression> impressions) {
    List<Offer> offers = new ArrayList<>();
    impressions.forEachRemaining(impression -> offers.add(withoutId(impression.offer())));
    due.add(new Run(segment, offers));
    dueOffers += offers.size();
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
    forEach(trial -> due.forEach(run -> trial.decide(run.segment(), run.offers())));
    due.clear();
    dueOffers = 0;
  }

  /** No figure depends on ids, and every trial would keep its own copy of those it holds. */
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
