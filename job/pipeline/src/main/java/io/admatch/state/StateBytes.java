package io.admatch.state;

/**
 * Bytes that never change once stored. Knowing that, the hashmap backend shares them with a running
 * checkpoint instead of copying them.
 */
public final class StateBytes {
  public final byte[] bytes;

  public StateBytes(byte[] bytes) {
    this.bytes = bytes;
  }
}
