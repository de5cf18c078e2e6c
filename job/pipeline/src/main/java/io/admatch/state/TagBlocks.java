package io.admatch.state;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * Converts an impression's tags to and from one block of bytes. Most traffic has few combinations
 * of tags, so the short ones that were last seen are cached in both directions.
 */
final class TagBlocks {
  private static final int REMEMBERED = 1 << 12;
  private static final int LONGEST_REMEMBERED = 200;

  private static final class Block {
    final byte[] bytes;
    final Map<String, List<String>> tags;

    Block(byte[] bytes, Map<String, List<String>> tags) {
      this.bytes = bytes;
      this.tags = tags;
    }
  }

  // Serializers are shared between threads. Blocks never change, so a race costs only a miss.
  private static final @Nullable Block[] BY_IDENTITY = new Block[REMEMBERED];
  private static final @Nullable Block[] BY_BYTES = new Block[REMEMBERED];

  private TagBlocks() {}

  static byte[] bytesOf(Map<String, List<String>> tags) throws IOException {
    int slot = System.identityHashCode(tags) & (REMEMBERED - 1);
    Block known = BY_IDENTITY[slot];
    if (known != null && known.tags == tags) {
      return known.bytes;
    }
    DataOutputSerializer out = new DataOutputSerializer(64);
    for (Map.Entry<String, List<String>> tag : tags.entrySet()) {
      StringValue.writeString(tag.getKey(), out);
      out.writeInt(tag.getValue().size());
      for (String value : tag.getValue()) {
        StringValue.writeString(value, out);
      }
    }
    return remember(out.getCopyOfBuffer(), tags, BY_IDENTITY, slot).bytes;
  }

  static Map<String, List<String>> tagsOf(byte[] bytes) throws IOException {
    int slot = Arrays.hashCode(bytes) & (REMEMBERED - 1);
    Block known = BY_BYTES[slot];
    if (known != null && Arrays.equals(known.bytes, bytes)) {
      return known.tags;
    }
    Map<String, List<String>> tags = new LinkedHashMap<>();
    for (DataInputDeserializer in = new DataInputDeserializer(bytes); in.available() > 0; ) {
      String key = StringValue.readString(in);
      String[] values = new String[in.readInt()];
      for (int i = 0; i < values.length; i++) {
        values[i] = StringValue.readString(in);
      }
      tags.put(key, List.of(values));
    }
    return remember(bytes, tags, BY_BYTES, slot).tags;
  }

  private static Block remember(
      byte[] bytes, Map<String, List<String>> tags, @Nullable Block[] table, int slot) {
    Block block = new Block(bytes, tags);
    if (bytes.length <= LONGEST_REMEMBERED) {
      table[slot] = block;
    }
    return block;
  }
}
