package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Detects a text file's encoding from its byte-order mark, or from the zero bytes of UTF-16. */
final class Encodings {
  private Encodings() {}

  /**
   * Converts a stream to UTF-8 if its encoding is detected or declared. Any other stream is
   * returned as it is, for {@link LineSplitter} to decode.
   *
   * @param start the stream's first bytes, as one character for each byte
   * @param declared the encoding from {@code --encoding}, or null; a byte-order mark overrides it
   */
  static InputStream toUtf8(InputStream in, String start, @Nullable Charset declared)
      throws IOException {
    Charset charset = marked(start);
    if (charset == null) {
      charset = declared != null ? declared : unmarkedUtf16(start);
    }
    if (charset == null) {
      return in;
    }
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(in, charset))
        .setCharset(UTF_8)
        .get();
  }

  private static @Nullable Charset marked(String start) {
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    return start.startsWith("\u00ef\u00bb\u00bf") ? UTF_8 : null;
  }

  private static @Nullable Charset unmarkedUtf16(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * 4 <= start.length()) {
      return null;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }
}
