package io.admatch.state;

/**
 * Bytes that never change once stored. Knowing that, the hashmap backend shares them with a running
 * checkpoint instead of copying them.
 */
final class StateBytes {
  final byte[] bytes;

  StateBytes(byte[] bytes) {
    this.bytes = bytes;
  }
}
