package io.admatch.core;

/**
 * One segment in one period: a matching problem that is independent of all others.
 *
 * @param start the period's start in epoch milliseconds, inclusive
 * @param end the period's end, exclusive
 */
public record Instance(String segment, long start, long end) {
  public Instance {
    if (start >= end) {
      throw new IllegalArgumentException("a period must end after its start");
    }
  }
}
