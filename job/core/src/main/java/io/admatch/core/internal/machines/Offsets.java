package io.admatch.core.internal.machines;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The machines' random offsets. Auditors recompute these, so the recipe can never change. */
public final class Offsets {
  private Offsets() {}

  /** The SplitMix64 seed of one advertiser in one instance. */
  public static long stream(long seed, String segment, long periodStart, String advertiser) {
    String text = seed + "\n" + segment + "\n" + periodStart + "\n" + advertiser;
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return ByteBuffer.wrap(digest).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** Output {@code slot + 1} of SplitMix64, as a number in (0, 1]. */
  public static double of(long stream, int slot) {
    long z = stream + (slot + 1L) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    z ^= z >>> 31;
    return ((z >>> 11) + 1) * 0x1p-53;
  }
}
