package io.admatch.replay.internal;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import io.admatch.state.InputSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a recording's rows in memory as compact bytes, so that a second reading need not parse the
 * files. If the rows outgrow a sixteenth of the heap, all are dropped.
 */
final class KeptRows {
  private static final int PAGE_BYTES = 1 << 20;

  private final InputSerializer serializer = new InputSerializer();
  private final long mostPages = Runtime.getRuntime().maxMemory() / 16 / PAGE_BYTES;
  private final List<byte[]> pages = new ArrayList<>();
  private @Nullable DataOutputSerializer page = new DataOutputSerializer(4096);

  void add(Input row) throws IOException {
    if (page == null) {
      return;
    }
    serializer.serialize(row, page);
    if (page.length() >= PAGE_BYTES) {
      pages.add(page.getCopyOfBuffer());
      page.clear();
    }
    if (pages.size() > mostPages) {
      pages.clear();
      page = null;
    }
  }

  /** Returns a cursor over the rows, or null if there were too many to keep. */
  Recording.@Nullable Cursor read() {
    if (page == null) {
      return null;
    }
    Iterator<byte[]> rest =
        Stream.concat(pages.stream(), Stream.of(page.getCopyOfBuffer())).iterator();
    DataInputDeserializer in = new DataInputDeserializer(rest.next());
    return new Recording.Cursor() {
      @Override
      public @Nullable Input next() {
        if (in.available() == 0 && rest.hasNext()) {
          in.setBuffer(rest.next());
        }
        try {
          return in.available() == 0 ? null : serializer.deserialize(in);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public void close() {}
    };
  }
}
