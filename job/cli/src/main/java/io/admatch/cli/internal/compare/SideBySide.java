package io.admatch.cli.internal.compare;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.operator.SegmentBatch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.watermark.Watermark;

/** Gives every trial the same impressions, on all cores. */
record SideBySide(List<Trial> trials) implements SegmentBatch.Target {
  @Override
  public void decide(String segment, Iterator<Input.Arrival> arrivals) {
    List<Offer> offers = new ArrayList<>();
    arrivals.forEachRemaining(arrival -> offers.add(withoutId(arrival.offer())));
    forEach(trial -> trial.decide(segment, offers));
  }

  @Override
  public void advance(Watermark mark) {
    forEach(trial -> trial.advance(mark.getTimestamp()));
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
