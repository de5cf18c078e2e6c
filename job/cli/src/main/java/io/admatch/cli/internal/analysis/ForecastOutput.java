package io.admatch.cli.internal.analysis;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.internal.reservation.plan.OrderForecast;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints the result of the {@code forecast} command, as tables or as JSON. */
public final class ForecastOutput {
  private static final int MOST_CONTENDERS_SHOWN = 3;

  /** The components' names are the fields of the JSON output. */
  record JsonOrder(
      String segment,
      String advertiser,
      boolean proposed,
      @Nullable Long goal,
      long matched,
      @Nullable Long outlook,
      @Nullable Long available,
      @Nullable Long possible,
      @Nullable Boolean fits,
      boolean rough,
      List<OrderForecast.Contender> contending) {
    static JsonOrder of(SalesForecast.Row row) {
      OrderForecast order = row.figures();
      return new JsonOrder(
          row.segment(),
          order.order().id(),
          order.isProposed(),
          order.goal(),
          order.matched(),
          order.outlook(),
          order.available(),
          order.possible(),
          order.fits(),
          row.isRough(),
          order.contending());
    }
  }

  record Json(
      String from,
      String zone,
      List<JsonOrder> orders,
      List<String> warnings,
      List<String> notes) {}

  private ForecastOutput() {}

  public static void printJson(SalesForecast forecast, PrintWriter out) throws IOException {
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .writeValue(
            out,
            new Json(
                forecast.firstDay().toString(),
                Figures.zone(forecast.zone()),
                forecast.rows().stream().map(JsonOrder::of).toList(),
                forecast.notes().stream().filter(Note::isWarning).map(Note::text).toList(),
                forecast.notes().stream()
                    .filter(note -> !note.isWarning())
                    .map(Note::text)
                    .toList()));
    out.println();
  }

  public static void print(SalesForecast forecast, PrintWriter out) {
    List<SalesForecast.Row> reserved =
        forecast.rows().stream().filter(row -> row.figures().outlook() != null).toList();
    List<SalesForecast.Row> proposed =
        forecast.rows().stream().filter(row -> row.figures().isProposed()).toList();
    out.println(
        "Impressions from %s on, in %s."
            .formatted(forecast.firstDay(), Figures.zone(forecast.zone())));
    out.println();
    if (reserved.isEmpty()) {
      out.println("No reservation is booked. Other orders take nothing away from a proposal.");
    } else {
      printBooked(reserved, out);
    }
    if (!proposed.isEmpty()) {
      out.println();
      printProposed(proposed, out);
    }
    forecast.notes().forEach(out::println);
  }

  private static void printBooked(List<SalesForecast.Row> rows, PrintWriter out) {
    TextTable table =
        new TextTable(
            4, "segment", "booked", "fits", "shares most with", "goal", "matched", "outlook");
    for (SalesForecast.Row row : rows) {
      OrderForecast order = row.figures();
      table.add(
          row.segment(),
          order.order().id(),
          verdict(order),
          contenders(order),
          count(order.goal()),
          count(order.matched()),
          count(order.outlook()));
    }
    table.print(out);
    out.println();
    List<String> shortfalls =
        rows.stream()
            .map(SalesForecast.Row::figures)
            .filter(order -> Boolean.FALSE.equals(order.fits()))
            .sorted(Comparator.comparingLong(order -> -order.missing()))
            .map(order -> order.order().id())
            .toList();
    out.println(
        "The outlook is what a reservation is expected to end with. "
            + (shortfalls.isEmpty()
                ? "All booked goals can be met together."
                : "Likely to fall short: " + Texts.firstFew(shortfalls) + "."));
  }

  private static void printProposed(List<SalesForecast.Row> rows, PrintWriter out) {
    TextTable table =
        new TextTable(
            4,
            "segment",
            "proposed",
            "fits",
            "shares most with",
            "goal",
            "matched",
            "available",
            "possible");
    for (SalesForecast.Row row : rows) {
      OrderForecast order = row.figures();
      table.add(
          row.segment(),
          order.order().id(),
          verdict(order),
          contenders(order),
          count(order.goal()),
          count(order.matched()),
          count(order.available()),
          count(order.possible()));
    }
    table.print(out);
    out.println();
    out.println(
        "Each proposal is judged alone. What is available costs no booked reservation anything. What is possible also takes from those that are served after it.");
  }

  private static String verdict(OrderForecast order) {
    return order.fits() == null ? "-" : order.fits() ? "yes" : "NO";
  }

  private static String contenders(OrderForecast order) {
    return order.contending().isEmpty()
        ? "-"
        : order.contending().stream()
            .limit(MOST_CONTENDERS_SHOWN)
            .map(OrderForecast.Contender::advertiser)
            .collect(joining(", "));
  }

  private static String count(@Nullable Long impressions) {
    return impressions == null ? "-" : Figures.count(impressions);
  }
}
