package io.admatch.formats.internal.files;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The compression formats of a single file, each with the magic bytes that it begins with. */
enum Compression {
  // Unlike the JDK's gzip stream, this one also notices a file that is cut between concatenated
  // members.
  GZIP(
      "\u001f\u008b",
      in ->
          GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get()),
  BZIP2("BZh[1-9](1AY&SY|\u0017rE8P)", in -> new BZip2CompressorInputStream(in, true)),
  XZ("\u00fd7zXZ", in -> new XZInputStream(in, 128 << 10)),
  ZSTD("\\(\u00b5/\u00fd|[P-_]\\*M\u0018", ZstdInputStream::new);

  private interface Opener {
    InputStream open(InputStream in) throws IOException;
  }

  private final Pattern magic;

  @SuppressWarnings("ImmutableEnumChecker") // It has no state.
  private final Opener opener;

  Compression(String magic, Opener opener) {
    this.magic = Pattern.compile(magic);
    this.opener = opener;
  }

  /**
   * Recognises a compression format, or returns null.
   *
   * @param start the file's first bytes, as one character for each byte
   */
  static @Nullable Compression of(String start) {
    return Stream.of(values())
        .filter(kind -> kind.magic.matcher(start).lookingAt())
        .findFirst()
        .orElse(null);
  }

  InputStream unpack(InputStream in) throws IOException {
    return new BufferedInputStream(opener.open(in), 1 << 16);
  }
}
