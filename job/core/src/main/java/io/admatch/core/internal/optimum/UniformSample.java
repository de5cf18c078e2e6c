package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.util.SplitMix;
import java.util.ArrayList;
import java.util.List;

/**
 * A sample of a period's impressions, of bounded size. It is in a random order, so its first rows
 * are a uniform sample too.
 */
public final class UniformSample {
  private static final int MOST_ROWS = 1 << 15;

  /** About what the most rows take where each matches 300 orders. */
  private static final long MOST_BYTES = 20 << 20;

  private static final long SEED = 0x5EED;

  /**
   * An impression in the sample.
   *
   * @param known how many orders there were when it came
   */
  public record Row(MatchedImpression match, int known) {
    private long bytes() {
      return (match.orders == null ? 0 : match.orders.length)
          + (match.weights == null ? 0 : (long) Double.BYTES * match.weights.length);
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private long bytes;

  /** Whether it has been full, after which a newcomer can only replace a row. */
  private boolean closed;

  /** The place of the impression with this serial, from 1, or -1 if it is not sampled. */
  int placeFor(long serial) {
    long place = (long) Math.ceil(SplitMix.uniform(SEED, serial) * serial) - 1;
    return closed && place >= rows.size() ? -1 : (int) place;
  }

  /** Until it is full, the row that was in that place goes to the end. */
  public void put(int place, Row row) {
    if (!closed) {
      rows.add(place == rows.size() ? row : rows.get(place));
    } else {
      bytes -= rows.get(place).bytes();
    }
    rows.set(place, row);
    bytes += row.bytes();
    closed |= rows.size() == MOST_ROWS || bytes > MOST_BYTES;
    while (bytes > MOST_BYTES && rows.size() > 1) {
      bytes -= rows.remove(rows.size() - 1).bytes();
    }
  }

  public List<Row> rows() {
    return rows;
  }

  public boolean isClosed() {
    return closed;
  }

  /** For a restore. */
  public void closeIf(boolean wasClosed) {
    closed |= wasClosed;
  }
}
