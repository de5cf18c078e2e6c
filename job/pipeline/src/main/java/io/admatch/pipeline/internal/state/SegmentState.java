package io.admatch.pipeline.internal.state;

import io.admatch.core.Instance;
import io.admatch.core.Snapshots;
import io.admatch.core.TrafficHistory;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.market.Market;
import io.admatch.formats.internal.market.MarketRules;
import io.admatch.formats.internal.market.OpenPeriod;
import io.admatch.state.StateBytes;
import io.admatch.state.StateBytesSerializer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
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
  private static final int HEADER_VERSION = 1;

  private final MarketRules rules;
  private final boolean checkpointing;

  /** By period start: strategy, totals, sequence and window. */
  private final MapState<Long, StateBytes> headers;

  /** By period start and page number: advertisers, holdings, intervals, the optimum's weights. */
  private final MapState<Tuple2<Long, Integer>, StateBytes> journal;

  /** By the start of the period that may use it. */
  private final MapState<Long, StateBytes> histories;

  public SegmentState(RuntimeContext context, MarketRules rules) {
    this.rules = rules;
    this.checkpointing =
        context instanceof StreamingRuntimeContext streaming
            && CheckpointingOptions.isCheckpointingEnabled(streaming.getJobConfiguration());
    TypeInformation<Tuple2<Long, Integer>> pageKey = Types.TUPLE(Types.LONG, Types.INT);
    headers = map(context, PERIODS, LongSerializer.INSTANCE);
    journal = map(context, JOURNAL, context.createSerializer(pageKey));
    histories = map(context, HISTORIES, LongSerializer.INSTANCE);
  }

  private static <K> MapState<K, StateBytes> map(
      RuntimeContext context, String name, TypeSerializer<K> keys) {
    return context.getMapState(new MapStateDescriptor<>(name, keys, new StateBytesSerializer()));
  }

  /** A replay never saves, and is spared the journal. */
  public void expectSaves(OpenPeriod period) {
    if (checkpointing && period.savedPages == 0) {
      Snapshots.expectSaves(period.allocator());
    }
  }

  public void save(OpenPeriod period) throws Exception {
    Snapshots.Save save = Snapshots.save(period.allocator());
    if (save.replacesPages) {
      deletePages(period);
    }
    for (byte[] page : save.pages) {
      journal.put(Tuple2.of(period.start(), period.savedPages++), new StateBytes(page));
    }
    DataOutputSerializer out = new DataOutputSerializer(save.summary.length + 128);
    out.writeByte(HEADER_VERSION);
    out.writeInt(period.savedPages);
    BytePrimitiveArraySerializer.INSTANCE.serialize(save.summary, out);
    period.write(out);
    headers.put(period.start(), new StateBytes(out.getCopyOfBuffer()));
  }

  public void delete(OpenPeriod period) throws Exception {
    deletePages(period);
    headers.remove(period.start());
  }

  private void deletePages(OpenPeriod period) throws Exception {
    while (period.savedPages > 0) {
      journal.remove(Tuple2.of(period.start(), --period.savedPages));
    }
  }

  public void setHistory(long periodStart, @Nullable TrafficHistory history) throws Exception {
    if (history == null) {
      histories.remove(periodStart);
    } else {
      histories.put(periodStart, new StateBytes(Snapshots.save(history)));
    }
  }

  /** Rebuilds all of this subtask's segments in a market, and returns their names. */
  public List<String> restore(Market market, Keys keys) throws Exception {
    for (String name : keys.withState(HISTORIES)) {
      keys.select(name);
      for (Map.Entry<Long, StateBytes> saved : histories.entries()) {
        market.segment(name).add(saved.getKey(), Snapshots.restoreHistory(saved.getValue().bytes));
      }
    }
    List<String> open = keys.withState(PERIODS);
    for (String name : open) {
      keys.select(name);
      for (Map.Entry<Long, StateBytes> header : headers.entries()) {
        market.segment(name).add(restore(name, header.getKey(), header.getValue()));
      }
    }
    return open;
  }

  private OpenPeriod restore(String segment, long start, StateBytes header) throws Exception {
    DataInputDeserializer in = new DataInputDeserializer(header.bytes);
    int version = in.readByte();
    if (version != HEADER_VERSION) {
      throw refusal("the state was saved by a later release, in format " + version);
    }
    List<byte[]> pages = new ArrayList<>();
    for (int count = in.readInt(); pages.size() < count; ) {
      pages.add(journal.get(Tuple2.of(start, pages.size())).bytes);
    }
    byte[] summary = BytePrimitiveArraySerializer.INSTANCE.deserialize(in);
    OpenPeriod period = new OpenPeriod(Snapshots.restore(segment, summary, pages), rules);
    period.read(in);
    period.savedPages = pages.size();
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
