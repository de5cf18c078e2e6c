package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.NumberSet;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Finds the rows of a sample that an order matches. */
public final class SampleIndex {
  private final Map<Integer, NumberSet> rowsByHash = new HashMap<>();
  private int size;

  /** Adds the next row. Rows are numbered from 0. */
  public void add(SampledImpression row) {
    for (int hash : row.hashes()) {
      rowsByHash.computeIfAbsent(hash, unused -> new NumberSet()).add(size);
    }
    size++;
  }

  /** The rising numbers of the rows that fit an order's targeting, and allow it as a candidate. */
  public int[] rowsMatching(String id, Targeting targeting) {
    BitSet matching = new BitSet(size);
    addRowsWith(SampledImpression.HAS_CANDIDATES, matching);
    matching.flip(0, size);
    addRowsWith(SampledImpression.hashOfCandidate(id), matching);
    BitSet tagged = new BitSet(size);
    for (Targeting.Condition condition : targeting.conditions()) {
      tagged.clear();
      if (condition.values().isEmpty()) {
        addRowsWith(SampledImpression.hashOfKey(condition.key()), tagged);
      }
      for (String value : condition.values()) {
        addRowsWith(SampledImpression.hashOfTag(condition.key(), value), tagged);
      }
      if (condition.negated()) {
        matching.andNot(tagged);
      } else {
        matching.and(tagged);
      }
    }
    int[] rows = new int[matching.cardinality()];
    for (int i = 0, row = -1; i < rows.length; i++) {
      row = matching.nextSetBit(row + 1);
      rows[i] = row;
    }
    return rows;
  }

  private void addRowsWith(int hash, BitSet rows) {
    NumberSet found = rowsByHash.get(hash);
    if (found != null) {
      found.addTo(rows);
    }
  }
}
