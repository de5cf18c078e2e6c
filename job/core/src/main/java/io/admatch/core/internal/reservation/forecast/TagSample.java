package io.admatch.core.internal.reservation.forecast;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.SplitMix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;

/**
 * A sample of a segment's impressions, of bounded size, drawn by priority sampling (Duffield, Lund
 * and Thorup, 2007). An impression of higher importance is likelier to be kept, and then stands for
 * fewer others. Only an impression's serial number supplies the chance, so no seed is needed.
 */
final class TagSample {
  private static final long SEED = 0x7A65;

  /** The mean number of hashes that a row may have. Larger rows make the sample smaller. */
  private static final int HASHES_PER_ROW = 64;

  /**
   * One row of the sample. Its priority is emphasis × importance / a random number up to 1.
   * Priorities and emphases are kept as logarithms, since they rise for ever.
   */
  private record Row(double priority, double emphasis, double importance, SampledImpression tags) {}

  private final TreeSet<Row> rows = new TreeSet<>(Comparator.comparingDouble(Row::priority));
  private int capacity;
  private long hashes;

  /** How much an impression that arrives now counts. */
  private double emphasis;

  /** The highest priority that has been dropped, which a new row must exceed. */
  private double threshold = Double.NEGATIVE_INFINITY;

  /** The threshold in terms of today's emphasis, and not as a logarithm. */
  private double plainThreshold;

  TagSample(int capacity) {
    this.capacity = capacity;
  }

  void offer(long serial, double importance, Offer offer, int timeOfDay) {
    double priority = importance / SplitMix.uniform(SEED, serial);
    if (priority > plainThreshold) {
      add(
          new Row(
              emphasis + StrictMath.log(priority),
              emphasis,
              importance,
              SampledImpression.of(offer, timeOfDay)));
    }
  }

  private void add(Row row) {
    hashes += rows.add(row) ? row.tags.hashes().length : 0;
    while (rows.size() > capacity || hashes > (long) HASHES_PER_ROW * capacity) {
      Row dropped = requireNonNull(rows.pollFirst());
      hashes -= dropped.tags.hashes().length;
      threshold = Math.max(threshold, dropped.priority);
      plainThreshold = StrictMath.exp(threshold - emphasis);
    }
  }

  /** Makes the impressions from now on count this many times as much as the earlier ones. */
  void emphasize(double factor) {
    emphasis += StrictMath.log(factor);
    plainThreshold = StrictMath.exp(threshold - emphasis);
  }

  /** Raises the capacity. New impressions then count more, so that they fill the new room. */
  void growTo(int newCapacity) {
    if (newCapacity > capacity) {
      emphasize(plainThreshold > 0 ? (double) newCapacity / capacity : 1);
      capacity = newCapacity;
    }
  }

  /** A smaller sample of at most the given size, with each row's weight. */
  List<SampledImpression> take(int size) {
    List<Row> taken = new ArrayList<>();
    Iterator<Row> highestFirst = rows.descendingIterator();
    while (taken.size() < size && highestFirst.hasNext()) {
      taken.add(highestFirst.next());
    }
    double firstLeftOut =
        highestFirst.hasNext()
            ? StrictMath.exp(highestFirst.next().priority - emphasis)
            : plainThreshold;
    return taken.stream()
        .map(
            row ->
                row.tags.weighted(
                    Math.max(
                        StrictMath.exp(row.emphasis - emphasis), firstLeftOut / row.importance)))
        .toList();
  }

  void write(ByteWriter out) {
    out.varLong(capacity).real(emphasis).real(threshold).varLong(rows.size());
    for (Row row : rows) {
      out.real(row.priority).real(row.emphasis).real(row.importance);
      out.ints(row.tags.hashes()).varLong(row.tags.timeOfDay());
    }
  }

  static TagSample read(ByteReader in) {
    TagSample sample = new TagSample(in.varInt());
    sample.emphasis = in.real();
    sample.threshold = in.real();
    sample.emphasize(1);
    for (int left = in.length(); left > 0; left--) {
      sample.add(
          new Row(
              in.real(), in.real(), in.real(), new SampledImpression(1, in.ints(), in.varInt())));
    }
    return sample;
  }
}
