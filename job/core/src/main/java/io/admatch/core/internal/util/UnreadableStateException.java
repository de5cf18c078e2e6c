package io.admatch.core.internal.util;

/** Saved bytes are damaged, or from a later release. Trying again will not help. */
public final class UnreadableStateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnreadableStateException(String message) {
    super(message);
  }
}
