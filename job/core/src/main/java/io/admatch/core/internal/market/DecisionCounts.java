package io.admatch.core.internal.market;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.function.LongSupplier;

/** How many decisions of each kind a window or a period had, and the value that they added. */
final class DecisionCounts {
  long assigned;
  long disposed;
  long passed;
  double valueGained;

  long impressions() {
    return assigned + passed;
  }

  boolean isEmpty() {
    return impressions() == 0;
  }

  void add(DecisionCounts other) {
    assigned += other.assigned;
    disposed += other.disposed;
    passed += other.passed;
    valueGained += other.valueGained;
  }

  void clear() {
    assigned = 0;
    disposed = 0;
    passed = 0;
    valueGained = 0;
  }

  void write(ByteWriter out) {
    out.varLong(assigned).varLong(disposed).varLong(passed).real(valueGained);
  }

  void read(ByteReader in, LongSupplier counts) {
    assigned = counts.getAsLong();
    disposed = counts.getAsLong();
    passed = counts.getAsLong();
    valueGained = in.real();
  }
}
