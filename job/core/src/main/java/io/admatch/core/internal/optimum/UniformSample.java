package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.util.SplitMix;
import java.util.ArrayList;
import java.util.List;

/**
 * A uniform sample of a period's impressions, of bounded size. The rows are shuffled, so the first
 * rows are a uniform sample too.
 */
public final class UniformSample {
  private static final int MOST_ROWS = 1 << 15;

  /** About the size of {@link #MOST_ROWS} impressions that each match 300 orders. */
  private static final long MOST_BYTES = 20 << 20;

  private static final long SEED = 0x5EED;

  /**
   * An impression in the sample.
   *
   * @param known how many orders there were when the impression arrived
   */
  public record Row(MatchedImpression impression, int known) {
    private long bytes() {
      return (impression.orders == null ? 0 : impression.orders.length)
          + (impression.weights == null ? 0 : (long) Double.BYTES * impression.weights.length);
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private long bytes;

  /** Whether the sample has ever been full. After that, a new impression can only replace a row. */
  private boolean closed;

  /**
   * The index for the period's impression number {@code serial} (from 1), or -1 to leave it out.
   */
  int placeFor(long serial) {
    long place = (long) Math.ceil(SplitMix.uniform(SEED, serial) * serial) - 1;
    return closed && place >= rows.size() ? -1 : (int) place;
  }

  /** Puts a row at an index. The row that was there goes to the end, or is dropped once closed. */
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

  /** Restores the flag that the sample has been full. */
  public void closeIf(boolean wasClosed) {
    closed |= wasClosed;
  }
}
