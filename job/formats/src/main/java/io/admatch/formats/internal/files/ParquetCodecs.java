package io.admatch.formats.internal.files;

import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/**
 * Decompresses Parquet's pages without Hadoop, and refuses a page that is too large for the heap.
 */
final class ParquetCodecs implements CompressionCodecFactory {
  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return codec == CompressionCodecName.UNCOMPRESSED
            ? page
            : BytesInput.from(unpack(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        input.get(packed);
        output.put(unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  private static byte[] unpack(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    if (size < 0 || size > Runtime.getRuntime().maxMemory() / 8) {
      throw new IOException("a page unpacks to " + size + " bytes, too many for this heap");
    }
    byte[] page = new byte[size];
    if (size == 0) {
      return page;
    }
    int length =
        switch (codec) {
          case SNAPPY ->
              Snappy.uncompressedLength(packed) == size
                  ? Snappy.uncompress(packed, 0, packed.length, page, 0)
                  : -1;
          case LZ4_RAW -> new Lz4Decompressor().decompress(packed, 0, packed.length, page, 0, size);
          case GZIP -> fill(page, Compression.GZIP.unpack(new ByteArrayInputStream(packed)));
          case ZSTD -> fill(page, Compression.ZSTD.unpack(new ByteArrayInputStream(packed)));
          case BROTLI -> fill(page, new BrotliInputStream(new ByteArrayInputStream(packed)));
          default ->
              throw new IOException(
                  "its codec is " + codec + "; use Snappy, zstd, gzip, Brotli or LZ4_RAW");
        };
    if (length != size) {
      throw new IOException("a page is not of the size that it declares");
    }
    return page;
  }

  private static int fill(byte[] page, InputStream in) throws IOException {
    try (in) {
      return in.readNBytes(page, 0, page.length);
    }
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("admatch writes no Parquet");
  }

  @Override
  public void release() {}
}
