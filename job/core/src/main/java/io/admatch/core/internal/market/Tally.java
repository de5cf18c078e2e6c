package io.admatch.core.internal.market;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The counts of a window or a period. */
final class Tally {
  long assigned;
  long disposed;
  long passed;
  double valueGained;

  boolean isEmpty() {
    return assigned + passed == 0;
  }

  void add(Tally other) {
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

  void write(DataOutput out) throws IOException {
    out.writeLong(assigned);
    out.writeLong(disposed);
    out.writeLong(passed);
    out.writeDouble(valueGained);
  }

  void read(DataInput in) throws IOException {
    assigned = in.readLong();
    disposed = in.readLong();
    passed = in.readLong();
    valueGained = in.readDouble();
  }
}
