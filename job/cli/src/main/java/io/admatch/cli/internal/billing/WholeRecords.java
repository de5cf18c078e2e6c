package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Joins the parts of a metrics record that the job split to fit Kafka's size limit, and passes each
 * record on once, however often it comes. It also notes the periods whose bill is in doubt.
 */
final class WholeRecords implements MetricsReader.Sink {
  private record Key(String segment, Instant periodStart, Scope scope, Instant end) {}

  /** A segment's period whose bill is in doubt. */
  record Flaw(String segment, Instant periodStart, Kind kind) {
    /** What is wrong, with the words that come before the list of such periods. */
    enum Kind {
      MISSING("A PERIOD record or a part of one is missing, so nothing is billed for "),
      DIFFERING(
          "A period has two records that differ, as after a start without state, and only the first is billed: "),
      BEGUN_AGAIN(
          "A period began again after a start without state, so what was delivered before that start is not billed: ");

      final String messageStart;

      Kind(String messageStart) {
        this.messageStart = messageStart;
      }
    }
  }

  /** An open period's latest window: its end, and the period's assignments up to then. */
  private record Window(Instant end, long served) {}

  private record Period(String segment, Instant start) {}

  /** How many closed periods keep a checksum, against which a repeated record is compared. */
  private static final int MOST_CHECKSUMS = 50_000;

  private final MetricsReader.Sink next;
  private final Map<String, TimeSet> closedTimeBySegment = new HashMap<>();

  private final Map<Period, Integer> checksums = new LinkedHashMap<>();
  private final Set<Flaw> flawsFound = new HashSet<>();

  private final Map<Period, Window> latestWindows = new HashMap<>();

  /** For each record that is not whole yet, the rows of its parts so far, by order id. */
  private final Map<Key, Map<String, AdvertiserTotalsV4>> parts = new HashMap<>();

  /** For each record that is not whole yet, the entries of its plan so far, by order id. */
  private final Map<Key, Map<String, PlannedOrder>> planParts = new HashMap<>();

  WholeRecords(MetricsReader.Sink next) {
    this.next = next;
  }

  @Override
  public void add(MetricsV4 record) throws IOException {
    TimeSet billed =
        closedTimeBySegment.computeIfAbsent(record.getSegment(), segment -> new TimeSet());
    Period period = new Period(record.getSegment(), record.getPeriodStart());
    boolean isWindow = record.getScope() == Scope.WINDOW;
    if (billed.overlaps(record.getStart(), record.getEnd())) {
      if (!isWindow
          && record.getImpressions() > 0
          && checksums.getOrDefault(period, checksumOf(record)) != checksumOf(record)) {
        flawsFound.add(new Flaw(period.segment, period.start, Flaw.Kind.DIFFERING));
      }
      return;
    }
    Window before = latestWindows.getOrDefault(period, new Window(Instant.MIN, 0));
    if ((isWindow && !record.getEnd().isAfter(before.end())) || !join(record)) {
      return;
    }
    if (isWindow) {
      Window window = new Window(record.getEnd(), servedIn(record));
      latestWindows.put(period, window);
      // The period's totals hold only this window's assignments, although an earlier window had
      // some. So the job lost its state in between.
      if (window.served() == record.getAssigned()
          && before.served() > 0
          && !record.getStart().isBefore(before.end())) {
        flawsFound.add(new Flaw(period.segment, period.start, Flaw.Kind.BEGUN_AGAIN));
      }
    } else {
      latestWindows.remove(period);
      billed.add(record.getStart(), record.getEnd());
      checksums.put(period, checksumOf(record));
      if (checksums.size() > MOST_CHECKSUMS) {
        checksums.remove(checksums.keySet().iterator().next());
      }
    }
    next.add(record);
  }

  private static int checksumOf(MetricsV4 record) {
    return Objects.hash(record.getImpressions(), record.getAssigned(), record.getValue());
  }

  /**
   * Gives the record the rows of its earlier parts, and returns whether it is whole now. Only the
   * last part has totals above 0.
   */
  private boolean join(MetricsV4 record) {
    Key key =
        new Key(record.getSegment(), record.getPeriodStart(), record.getScope(), record.getEnd());
    if (!parts.containsKey(key) && isWhole(record)) {
      return true;
    }
    Map<String, AdvertiserTotalsV4> rows =
        parts.computeIfAbsent(key, first -> new LinkedHashMap<>());
    // A repeated record starts again at its first part. Moving each repeated row to the end keeps
    // the rows in their original sequence.
    record
        .getAdvertisers()
        .forEach(
            row -> {
              rows.remove(row.getAdvertiser());
              rows.put(row.getAdvertiser(), row);
            });
    record.setAdvertisers(List.copyOf(rows.values()));
    Map<String, PlannedOrder> plan = planParts.computeIfAbsent(key, first -> new LinkedHashMap<>());
    requireNonNullElse(record.getPlan(), List.<PlannedOrder>of())
        .forEach(entry -> plan.put(entry.getAdvertiser(), entry));
    boolean isWhole = isWhole(record);
    if (isWhole) {
      record.setPlan(plan.isEmpty() ? null : List.copyOf(plan.values()));
      planParts.remove(key);
      parts.remove(key);
    }
    return isWhole;
  }

  private static boolean isWhole(MetricsV4 record) {
    // With beacons, a window may have only DISPOSE records.
    return record.getScope() == Scope.WINDOW
        ? record.getImpressions() > 0 || record.getDisposed() > 0
        : record.getImpressions() > 0 && servedIn(record) == record.getAssigned();
  }

  private static long servedIn(MetricsV4 record) {
    return record.getAdvertisers().stream().mapToLong(AdvertiserTotalsV4::getServed).sum();
  }

  /** The periods whose bill is in doubt, by time and segment. Call this after the last record. */
  List<Flaw> flaws() {
    Stream<Period> split =
        parts.keySet().stream()
            .filter(key -> key.scope == Scope.PERIOD)
            .map(key -> new Period(key.segment, key.periodStart));
    // A segment's periods close in time order. So if a later period has closed, an open one has
    // lost its PERIOD record.
    Stream<Period> neverClosed =
        latestWindows.keySet().stream()
            .filter(
                open ->
                    requireNonNull(closedTimeBySegment.get(open.segment))
                        .overlaps(open.start, Instant.MAX));
    return Stream.concat(
            Stream.concat(split, neverClosed)
                .distinct()
                .map(period -> new Flaw(period.segment, period.start, Flaw.Kind.MISSING)),
            flawsFound.stream())
        .sorted(Comparator.comparing(Flaw::periodStart).thenComparing(Flaw::segment))
        .toList();
  }
}
