package io.admatch.core.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.internal.util.SplitMix;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The machines' random offsets. Auditors recompute these, so the recipe can never change. */
public final class Offsets {
  private Offsets() {}

  /** The SplitMix64 seed from which one order's offsets in one instance are drawn. */
  public static long stream(long seed, String segment, long periodStart, String orderId) {
    String text = seed + "\n" + segment + "\n" + periodStart + "\n" + orderId;
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return ByteBuffer.wrap(digest).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  public static double of(long stream, int slot) {
    return SplitMix.uniform(stream, slot);
  }
}
