package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rows in the sequence of their timestamps, sorted in runs that wait in a temporary file. Rows of
 * one time keep the sequence in which they were added, and rejections come before all others.
 */
final class SortedRows implements Closeable {
  private static final long RUN_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  /** What a row takes on the heap besides its bytes. */
  private static final int OVERHEAD_BYTES = 48;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Encoded(long time, byte[] bytes) {}

  private record Run(long start, int rows) {}

  private final Path path = Files.createTempFile("admatch-", ".sorted");
  private final FileChannel file =
      FileChannel.open(
          path,
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
  private final List<Run> runs = new ArrayList<>();
  private final List<Encoded> unsorted = new ArrayList<>();
  private long unsortedBytes;

  SortedRows() throws IOException {}

  void add(Input row) throws IOException {
    Encoded encoded =
        new Encoded(
            row instanceof Input.Traffic traffic ? traffic.timestamp() : Long.MIN_VALUE,
            SpilledRow.write(row));
    unsorted.add(encoded);
    unsortedBytes += OVERHEAD_BYTES + encoded.bytes().length;
    if (unsortedBytes > RUN_BYTES) {
      endRun();
    }
  }

  /** Call this after the last row too. */
  void endRun() throws IOException {
    unsorted.sort(Comparator.comparingLong(Encoded::time));
    runs.add(new Run(file.size(), unsorted.size()));
    DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new NamedOutput(Channels.newOutputStream(file), path), 1 << 16));
    for (Encoded row : unsorted) {
      out.writeLong(row.time());
      out.writeInt(row.bytes().length);
      out.write(row.bytes());
    }
    out.flush();
    unsorted.clear();
    unsortedBytes = 0;
  }

  /** Returns a supplier of the rows, which gives null after the last. */
  Supplier<@Nullable Input> read() {
    PriorityQueue<RunReader> heads =
        new PriorityQueue<>(
            Comparator.<RunReader>comparingLong(run -> run.time)
                .thenComparingLong(run -> run.position));
    runs.stream().map(RunReader::new).filter(RunReader::advance).forEach(heads::add);
    return () -> {
      RunReader first = heads.poll();
      if (first == null) {
        return null;
      }
      Input row = SpilledRow.read(first.bytes);
      if (first.advance()) {
        heads.add(first);
      }
      return row;
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Reads one run through its own position in the shared file. */
  private final class RunReader {
    private final long position;
    private final DataInputStream in;
    private int rowsLeft;
    private long time;
    private byte[] bytes = {};

    RunReader(Run run) {
      position = run.start();
      rowsLeft = run.rows();
      in =
          new DataInputStream(
              new BufferedInputStream(Channels.newInputStream(from(position)), 1 << 15));
    }

    boolean advance() {
      if (rowsLeft-- == 0) {
        return false;
      }
      try {
        time = in.readLong();
        bytes = in.readNBytes(in.readInt());
        return true;
      } catch (IOException e) {
        throw UnusableInputException.about(path, e);
      }
    }
  }

  private ReadableByteChannel from(long start) {
    return new ReadableByteChannel() {
      private long position = start;

      @Override
      public int read(ByteBuffer into) throws IOException {
        int count = file.read(into, position);
        position += Math.max(0, count);
        return count;
      }

      @Override
      public boolean isOpen() {
        return file.isOpen();
      }

      @Override
      public void close() {}
    };
  }
}
