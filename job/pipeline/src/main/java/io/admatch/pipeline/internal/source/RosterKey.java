package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The key of a record on the roster topic: {@code segment/advertiser}. In the order's id, {@code %}
 * and {@code /} are written {@code %25} and {@code %2F}.
 */
public record RosterKey(String segment, String advertiser) {

  /** Returns null unless the bytes are exactly what {@link #toBytes} writes for some key. */
  public static @Nullable RosterKey parse(byte @Nullable [] bytes) {
    String text = bytes == null ? "" : new String(bytes, UTF_8);
    int slash = text.lastIndexOf('/');
    if (slash < 1 || slash == text.length() - 1 || text.length() > 8 * Limits.NAME_CHARACTERS) {
      return null;
    }
    String advertiser = text.substring(slash + 1).replace("%2F", "/").replace("%25", "%");
    RosterKey key = new RosterKey(text.substring(0, slash), advertiser);
    return Arrays.equals(key.toBytes(), bytes) ? key : null;
  }

  public byte[] toBytes() {
    return toString().getBytes(UTF_8);
  }

  @Override
  public String toString() {
    return segment + "/" + advertiser.replace("%", "%25").replace("/", "%2F");
  }
}
