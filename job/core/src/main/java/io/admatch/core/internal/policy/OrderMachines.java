package io.admatch.core.internal.policy;

/** One advertiser's doubling machines. An empty one accepts anything, so those in use lead. */
public final class OrderMachines {
  private final int capacity;
  private final long offsetStream;
  private final MinTree upperEnds = new MinTree();

  OrderMachines(int capacity, long offsetStream) {
    this.capacity = capacity;
    this.offsetStream = offsetStream;
  }

  /** Some machine accepts exactly the weights above this. */
  public double lowestEnd() {
    return upperEnds.size() < capacity ? 0 : upperEnds.min();
  }

  /** The first machine that accepts a weight above {@link #lowestEnd}. */
  public int firstAccepting(double weight) {
    int slot = upperEnds.firstBelow(weight);
    return slot >= 0 ? slot : upperEnds.size();
  }

  public double offset(int slot) {
    return Offsets.of(offsetStream, slot);
  }

  void move(int slot, double upperEnd) {
    upperEnds.set(slot, upperEnd);
  }

  public int inUse() {
    return upperEnds.size();
  }

  public double upperEnd(int slot) {
    return upperEnds.get(slot);
  }
}
