package io.admatch.pipeline.internal.allocate;

import static java.util.stream.Collectors.toCollection;

import io.admatch.core.Instance;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.core.internal.snapshot.BeaconsFormat;
import io.admatch.core.internal.snapshot.FlightFormat;
import io.admatch.core.internal.snapshot.HistoryFormat;
import io.admatch.core.internal.snapshot.PacingFormat;
import io.admatch.core.internal.snapshot.SavedPeriod;
import io.admatch.core.internal.util.UnreadableStateException;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.compat.KeyedStateAccess;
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
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.FlinkRuntimeException;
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
  private static final String PACING = "pacing";
  private static final String BEACONS = "beacons";

  private final MarketRules rules;

  /** The header of each open period, by its start: the strategy, totals, sequence and window. */
  private final MapState<Long, StateBytes> headers;

  /**
   * The journal's pages, by period start and page number. They hold the orders, their holdings, the
   * machines' intervals, the optimum's weights and the assignments that wait for beacons.
   */
  private final MapState<Tuple2<Long, Integer>, StateBytes> journal;

  /**
   * A summary of a closed period's traffic, by the start of the next period, which forecasts from
   * it.
   */
  private final MapState<Long, StateBytes> histories;

  /** What each order has been credited over its flight. */
  private final ValueState<StateBytes> flights;

  /** The forecasts and the delivery plan of the segment's reservations. */
  private final ValueState<StateBytes> pacing;

  /** What beacons have taught of each order: the share of its ads that is shown, and how soon. */
  private final ValueState<StateBytes> segmentBeacons;

  public SegmentState(RuntimeContext context, MarketRules rules) {
    this.rules = rules;
    flights = context.getState(new ValueStateDescriptor<>(FLIGHTS, new StateBytesSerializer()));
    pacing = context.getState(new ValueStateDescriptor<>(PACING, new StateBytesSerializer()));
    segmentBeacons =
        context.getState(new ValueStateDescriptor<>(BEACONS, new StateBytesSerializer()));
    TypeInformation<Tuple2<Long, Integer>> pageKey = Types.TUPLE(Types.LONG, Types.INT);
    headers = map(context, PERIODS, LongSerializer.INSTANCE);
    journal = map(context, JOURNAL, context.createSerializer(pageKey));
    histories = map(context, HISTORIES, LongSerializer.INSTANCE);
  }

  private static <K> MapState<K, StateBytes> map(
      RuntimeContext context, String name, TypeSerializer<K> keys) {
    return context.getMapState(new MapStateDescriptor<>(name, keys, new StateBytesSerializer()));
  }

  /** Writes what has changed since the last save. */
  void save(SavedPeriod period) throws Exception {
    long start = period.period().start();
    int earlierPages = period.pages();
    SavedPeriod.Changes changes = period.save();
    if (changes == null) {
      return;
    }
    for (int i = 0; i < changes.pages.size(); i++) {
      journal.put(Tuple2.of(start, changes.firstPage + i), new StateBytes(changes.pages.get(i)));
    }
    deletePages(start, period.pages(), earlierPages);
    headers.put(start, new StateBytes(changes.header));
  }

  void saveFlights(Segment segment) throws IOException {
    if (segment.hasFlights()) {
      flights.update(new StateBytes(FlightFormat.write(segment.flights())));
    } else {
      flights.clear();
    }
  }

  void savePacing(Segment segment) throws IOException {
    if (segment.hasReservationState()) {
      pacing.update(new StateBytes(PacingFormat.write(segment)));
    } else {
      pacing.clear();
    }
  }

  void saveBeacons(Segment segment) throws IOException {
    if (segment.segmentBeacons().isEmpty()) {
      segmentBeacons.clear();
    } else {
      segmentBeacons.update(new StateBytes(BeaconsFormat.write(segment.segmentBeacons())));
    }
  }

  void delete(SavedPeriod period) throws Exception {
    deletePages(period.period().start(), 0, period.pages());
    headers.remove(period.period().start());
  }

  private void deletePages(long start, int from, int to) throws Exception {
    for (int page = from; page < to; page++) {
      journal.remove(Tuple2.of(start, page));
    }
  }

  public void setHistory(long periodStart, @Nullable TrafficCurve history) throws Exception {
    if (history == null) {
      histories.remove(periodStart);
    } else {
      histories.put(periodStart, new StateBytes(HistoryFormat.write(history)));
    }
  }

  /** The names of this subtask's segments that have anything saved. */
  public Set<String> segments(KeyedStateAccess keys) {
    return Stream.of(PERIODS, HISTORIES, FLIGHTS, PACING, BEACONS)
        .flatMap(name -> keys.segmentsWithState(name).stream())
        .collect(toCollection(LinkedHashSet::new));
  }

  /** Fills a new segment from the current key's state, and returns its open periods. */
  List<SavedPeriod> load(Segment segment) throws Exception {
    StateBytes counts = flights.value();
    StateBytes learned = pacing.value();
    List<SavedPeriod> periods = new ArrayList<>();
    try {
      if (counts != null) {
        FlightFormat.read(counts.bytes, segment.flights());
      }
      StateBytes shown = segmentBeacons.value();
      if (shown != null) {
        BeaconsFormat.read(shown.bytes, segment.segmentBeacons());
      }
      if (learned != null) {
        PacingFormat.read(learned.bytes, segment.reservations());
      }
      for (Map.Entry<Long, StateBytes> history : histories.entries()) {
        segment.add(history.getKey(), HistoryFormat.read(history.getValue().bytes));
      }
      for (Map.Entry<Long, StateBytes> header : headers.entries()) {
        periods.add(
            SavedPeriod.restore(
                segment, header.getValue().bytes, page -> page(header.getKey(), page)));
      }
    } catch (UnreadableStateException e) {
      throw refusal(Texts.firstLine(e));
    }
    periods.forEach(saved -> checkFits(saved.period().engine().instance()));
    return periods;
  }

  private byte[] page(long start, int number) {
    try {
      return journal.get(Tuple2.of(start, number)).bytes;
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot read page " + number + " of a journal", e);
    }
  }

  private void checkFits(Instance instance) {
    if (!instance.equals(rules.periods().instanceAt(instance.segment(), instance.start()))) {
      throw refusal(
          ("--period and --zone do not match the open period from %s to %s. Restore with the"
                  + " earlier settings, and close all periods before changing them")
              .formatted(
                  Instant.ofEpochMilli(instance.start()), Instant.ofEpochMilli(instance.end())));
    }
  }

  private static SuppressRestartsException refusal(String message) {
    return new SuppressRestartsException(new UnusableInputException(message));
  }
}
