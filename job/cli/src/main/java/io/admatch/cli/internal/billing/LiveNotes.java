package io.admatch.cli.internal.billing;

import io.admatch.formats.internal.values.Note;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** What a live job's records cannot show of its orders. */
public final class LiveNotes {
  private LiveNotes() {}

  /**
   * Call this once all is read.
   *
   * @param expectsClosed whether the last day was named, so that an open period leaves the bill
   *     short
   */
  public static List<Note> of(OrderBook orders, boolean expectsClosed, boolean isFirstGeneration) {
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
              expectsClosed));
    }

    if (isFirstGeneration
        && statuses.stream()
            .anyMatch(
                order ->
                    order.goal() != null
                        || (order.terms() != null && order.terms().reservation() != null))) {
      notes.add(
          Note.of(
              "Metrics in plain avro have no matches, prices, due or outlook. So the report shows no cause, lift or outlook, and takes what is due from the clock. The job's --output-format avro2, json or confluent has them."));
    }
    return notes;
  }
}
