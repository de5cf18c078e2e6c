package io.admatch.pipeline.internal.state;

import static java.util.stream.Collectors.toCollection;

import io.admatch.core.Instance;
import io.admatch.core.Snapshots;
import io.admatch.core.TrafficHistory;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.state.StateBytes;
import io.admatch.state.StateBytesSerializer;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/**
 * The managed keyed state of the current segment.
 *
 * <p>Each open period has a small header and a journal of pages. A save rewrites the header and
 * appends the changes since the last save, so its cost does not grow with the slots on either
 * backend.
 */
public final class SegmentState {
  private static final String PERIODS = "periods";
  private static final String JOURNAL = "journal";
  private static final String HISTORIES = "histories";
  private static final String FLIGHTS = "flights";
  private static final int HEADER_VERSION = 2;

  private final MarketRules rules;

  /** By period start: strategy, totals, sequence and window. */
  private final MapState<Long, StateBytes> headers;

  /** By period start and page number: advertisers, holdings, intervals, the optimum's weights. */
  private final MapState<Tuple2<Long, Integer>, StateBytes> journal;

  /** By the start of the period that may use it. */
  private final MapState<Long, StateBytes> histories;

  private final ValueState<StateBytes> flights;

  public SegmentState(RuntimeContext context, MarketRules rules) {
    this.rules = rules;
    flights = context.getState(new ValueStateDescriptor<>(FLIGHTS, new StateBytesSerializer()));
    TypeInformation<Tuple2<Long, Integer>> pageKey = Types.TUPLE(Types.LONG, Types.INT);
    headers = map(context, PERIODS, LongSerializer.INSTANCE);
    journal = map(context, JOURNAL, context.createSerializer(pageKey));
    histories = map(context, HISTORIES, LongSerializer.INSTANCE);
  }

  private static <K> MapState<K, StateBytes> map(
      RuntimeContext context, String name, TypeSerializer<K> keys) {
    return context.getMapState(new MapStateDescriptor<>(name, keys, new StateBytesSerializer()));
  }

  /** How much of a period is in state. */
  public static final class Saved {
    private int pages;
    private long changes = -1;

    public int pages() {
      return pages;
    }
  }

  /** Writes what has changed since the last save. */
  public void save(OpenPeriod period, Saved saved) throws Exception {
    if (saved.changes == period.changes()) {
      return;
    }
    saved.changes = period.changes();
    Snapshots.Save save = Snapshots.save(period.allocator());
    if (save.replacesPages) {
      deletePages(period, saved);
    }
    for (byte[] page : save.pages) {
      journal.put(Tuple2.of(period.start(), saved.pages++), new StateBytes(page));
    }
    DataOutputSerializer out = new DataOutputSerializer(save.summary.length + 128);
    out.writeByte(HEADER_VERSION);
    out.writeInt(saved.pages);
    BytePrimitiveArraySerializer.INSTANCE.serialize(save.summary, out);
    period.write(out);
    headers.put(period.start(), new StateBytes(out.getCopyOfBuffer()));
  }

  public void saveFlights(Segment segment) throws IOException {
    if (segment.hasFlights()) {
      flights.update(new StateBytes(Snapshots.save(segment.flights())));
    } else {
      flights.clear();
    }
  }

  public void delete(OpenPeriod period, Saved saved) throws Exception {
    deletePages(period, saved);
    headers.remove(period.start());
  }

  private void deletePages(OpenPeriod period, Saved saved) throws Exception {
    while (saved.pages > 0) {
      journal.remove(Tuple2.of(period.start(), --saved.pages));
    }
  }

  public void setHistory(long periodStart, @Nullable TrafficHistory history) throws Exception {
    if (history == null) {
      histories.remove(periodStart);
    } else {
      histories.put(periodStart, new StateBytes(Snapshots.save(history)));
    }
  }

  /** The names of this subtask's segments that have anything saved. */
  public Set<String> segments(Keys keys) {
    return Stream.of(PERIODS, HISTORIES, FLIGHTS)
        .flatMap(name -> keys.withState(name).stream())
        .collect(toCollection(LinkedHashSet::new));
  }

  /** Fills a new segment, and notes how much of each of its periods is saved. */
  public void load(Segment segment, Map<OpenPeriod, Saved> saved) throws Exception {
    StateBytes counts = flights.value();
    if (counts != null) {
      Snapshots.restoreFlights(counts.bytes, segment.flights());
    }
    for (Map.Entry<Long, StateBytes> history : histories.entries()) {
      segment.add(history.getKey(), Snapshots.restoreHistory(history.getValue().bytes));
    }
    for (Map.Entry<Long, StateBytes> header : headers.entries()) {
      Saved extent = new Saved();
      OpenPeriod period = load(segment, header.getKey(), header.getValue(), extent);
      segment.add(period);
      saved.put(period, extent);
    }
  }

  private OpenPeriod load(Segment owner, long start, StateBytes header, Saved saved)
      throws Exception {
    String segment = owner.name();
    DataInputDeserializer in = new DataInputDeserializer(header.bytes);
    int version = in.readByte();
    if (version > HEADER_VERSION) {
      throw refusal("the state was saved by a later release, in format " + version);
    }
    List<byte[]> pages = new ArrayList<>();
    for (int count = in.readInt(); pages.size() < count; ) {
      pages.add(journal.get(Tuple2.of(start, pages.size())).bytes);
    }
    byte[] summary = BytePrimitiveArraySerializer.INSTANCE.deserialize(in);
    OpenPeriod period =
        new OpenPeriod(Snapshots.restore(segment, summary, pages, owner.flights()), rules);
    period.read(in, version);
    saved.pages = pages.size();
    saved.changes = period.changes();
    Instance instance = period.allocator().instance();
    if (!instance.equals(rules.periods().instanceAt(segment, start))) {
      throw refusal(
          ("--period and --zone do not match the open period from %s to %s. Restore with the"
                  + " earlier settings, and close all periods before changing them")
              .formatted(Instant.ofEpochMilli(start), Instant.ofEpochMilli(instance.end())));
    }
    return period;
  }

  private static SuppressRestartsException refusal(String message) {
    return new SuppressRestartsException(new UnusableInputException(message));
  }
}
