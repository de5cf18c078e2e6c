package io.admatch.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.admatch.cli.internal.billing.Charge;
import io.admatch.formats.internal.values.NamedOutput;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Writes bill.csv, with a row for each period, segment and order. Segments close their periods in
 * no fixed sequence, so the rows of each PERIOD record wait as one chunk in a temporary file. Each
 * chunk points to the previous chunk of its period, so only one period's rows are ever in memory.
 */
final class BillFile implements Closeable {
  static final String NAME = "bill.csv";

  private static final String HEADER =
      "segment,period_start,advertiser,capacity,served,credited,value,date,shown,clicks,billed\n";

  /**
   * The size of a chunk's header: the offset of the period's previous chunk or -1, the length of
   * the segment's name, and the length of the rows.
   */
  private static final int CHUNK_HEAD = Long.BYTES + 2 * Integer.BYTES;

  private final ZoneId zone;
  private final FileChannel tempFile;
  private final DataOutputStream chunks;
  private final ByteArrayOutputStream rows = new ByteArrayOutputStream();
  private final CsvWriter csv = SafeCsv.writer(rows);
  private final TreeMap<Instant, Long> lastChunks = new TreeMap<>();
  private long size;

  BillFile(ZoneId zone) throws IOException {
    this.zone = zone;
    Path file = Files.createTempFile("admatch-", ".bill");
    tempFile =
        FileChannel.open(
            file,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    chunks =
        new DataOutputStream(
            new BufferedOutputStream(
                new NamedOutput(Channels.newOutputStream(tempFile), file), 1 << 16));
  }

  void add(MetricsV4 period, List<Charge> charges) throws IOException {
    String segment = SafeCsv.asText(period.getSegment());
    String start = period.getPeriodStart().toString();
    String date = LocalDate.ofInstant(period.getPeriodStart(), zone).toString();
    rows.reset();
    for (Charge charge : charges) {
      AdvertiserTotalsV4 row = charge.row();
      csv.writeRecord(
          segment,
          start,
          SafeCsv.asText(row.getAdvertiser()),
          "" + row.getCapacity(),
          "" + row.getServed(),
          "" + row.getCredited(),
          "" + charge.value(),
          date,
          Objects.toString(row.getShown(), ""),
          Objects.toString(row.getClicks(), ""),
          "" + charge.amount().doubleValue());
    }
    csv.flush();
    byte[] name = period.getSegment().getBytes(UTF_8);
    chunks.writeLong(requireNonNullElse(lastChunks.put(period.getPeriodStart(), size), -1L));
    chunks.writeInt(name.length);
    chunks.writeInt(rows.size());
    chunks.write(name);
    rows.writeTo(chunks);
    size += CHUNK_HEAD + name.length + rows.size();
  }

  void writeTo(OutputStream out) throws IOException {
    chunks.flush();
    out.write(HEADER.getBytes(UTF_8));
    for (long last : lastChunks.values()) {
      Map<String, byte[]> bySegment = new TreeMap<>();
      for (long at = last; at >= 0; ) {
        ByteBuffer head = ByteBuffer.wrap(read(at, CHUNK_HEAD));
        long before = head.getLong();
        byte[] name = read(at + CHUNK_HEAD, head.getInt());
        bySegment.put(new String(name, UTF_8), read(at + CHUNK_HEAD + name.length, head.getInt()));
        at = before;
      }
      for (byte[] ofSegment : bySegment.values()) {
        out.write(ofSegment);
      }
    }
  }

  private byte[] read(long from, int length) throws IOException {
    return Channels.newInputStream(tempFile.position(from)).readNBytes(length);
  }

  @Override
  public void close() throws IOException {
    tempFile.close();
  }
}
