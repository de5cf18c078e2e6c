package io.admatch.cli.internal.billing;

import static java.util.stream.Collectors.joining;

import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.live.KafkaOptions;
import io.admatch.schema.MetricsV4;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a live job's metrics records for billing, from a file or from the topic. Each record goes
 * through {@link MetricsDecoder}, {@link WholeRecords} and {@link DayFilter}, so the caller gets
 * only whole records of the days asked for, once each. A reader is used for one reading.
 */
public final class MetricsReader {
  /** Takes metrics records as they are read. */
  public interface Sink {
    void add(MetricsV4 record) throws IOException;
  }

  private final MetricsDecoder decoder = new MetricsDecoder();
  private final OrderBook orders;
  private final DayFilter days;
  private final WholeRecords records;
  private final boolean hasLastDay;

  /** The start of the first period that Kafka's retention cannot have touched. */
  private Instant wholeFrom = Instant.MIN;

  /**
   * Prepares to read the periods that begin from one day to another, both included.
   *
   * @param from the first day, or null for no limit
   * @param to the last day, or null for no limit
   * @param billed gets the records of those days, and must pass them on to {@code orders}
   * @param orders gets earlier periods directly, since they count towards flights
   */
  public MetricsReader(
      @Nullable LocalDate from, @Nullable LocalDate to, Sink billed, OrderBook orders) {
    this.orders = orders;
    this.days = new DayFilter(from, to, billed, orders);
    this.records = new WholeRecords(days);
    this.hasLastDay = to != null;
  }

  /**
   * Reads all records, and returns notes on what the bill and the report may lack.
   *
   * @param file the file to read, or null for the metrics topic
   */
  public List<Note> read(@Nullable Path file, KafkaOptions kafka) throws IOException {
    boolean hasRecords = readAny(file, kafka);
    List<Note> notes = new ArrayList<>(days.notes(wholeFrom, records.flaws()));
    if (!hasRecords) {
      throw new UnusableInputException(
          Stream.concat(
                  Stream.of("no period begins on the days asked for."),
                  notes.stream().map(Note::text))
              .collect(joining(" ")));
    }
    notes.addAll(notesOnOrders());
    return notes;
  }

  /** Reads all records, and returns whether any is of the days asked for. */
  public boolean readAny(@Nullable Path file, KafkaOptions kafka) throws IOException {
    try (ProgressDisplay progress = new ProgressDisplay("Reading", ProgressDisplay.UNKNOWN)) {
      Sink sink =
          record -> {
            records.add(record);
            progress.step();
          };
      if (file != null) {
        MetricsFile.read(file, decoder, sink);
      } else {
        MetricsTopic topic = new MetricsTopic(kafka.outputFormat(), decoder);
        topic.read(kafka.access(), kafka.topics().metrics(), sink);
        wholeFrom = topic.wholeFrom();
      }
    }
    return !days.isEmpty();
  }

  /** Says what the records cannot show. An open period is a warning only if --to was given. */
  private List<Note> notesOnOrders() {
    List<Note> notes = new ArrayList<>();
    List<OrderStatus> statuses = orders.statuses();
    List<String> open =
        orders.openPeriods().stream()
            .map(start -> LocalDate.ofInstant(start, orders.zone()).toString())
            .distinct()
            .toList();
    if (!open.isEmpty()) {
      notes.add(
          new Note(
              "A period of "
                  + String.join(", ", open)
                  + " is still open. It shows in the report as provisional, and is not billed. The job closes a period once event time is --allowed-lateness past its end, which on a quiet topic takes as long by the clock.",
              hasLastDay));
    }

    if (decoder.sawFirstGeneration()
        && statuses.stream()
            .anyMatch(
                order ->
                    order.goal() != null
                        || (order.terms() != null && order.terms().reservation() != null))) {
      notes.add(
          Note.of(
              "Metrics in plain avro have no matches, prices, due or outlook. So the report shows no cause, lift or outlook, and takes what is due from the clock. The job's --output-format avro2, json or confluent has them."));
    } else if (!orders.hasPlans()
        && orders.invoice().amount().signum() > 0
        && statuses.stream().anyMatch(OrderStatus::isPaced)) {
      notes.add(
          Note.of(
              "These metrics have no delivery plan, so the report shows no planned days and names no rivals. The job's --output-format json has the plan."));
    }
    return notes;
  }
}
