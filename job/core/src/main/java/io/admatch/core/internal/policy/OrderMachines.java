package io.admatch.core.internal.policy;

/**
 * The doubling machines of one order, as the upper end of each machine's interval. An empty machine
 * accepts any impression, so the machines in use are always the first ones.
 */
public final class OrderMachines {
  private final int capacity;
  private final long offsetStream;
  private final MinTree upperEnds = new MinTree();

  OrderMachines(int capacity, long offsetStream) {
    this.capacity = capacity;
    this.offsetStream = offsetStream;
  }

  /** The bound that a weight must exceed for some machine to accept it. */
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
