package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.billing.OrderRate;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the result of the {@code check} command, as a table or as JSON. */
public final class CheckOutput {
  private static final List<String> TERMS =
      List.of(
          "segment", "advertiser", "rate", "goal", "first day", "last day", "targeting", "state");

  record Json(
      String zone,
      List<CheckedOrder> orders,
      List<UnseenTag> unseenTags,
      List<String> warnings,
      List<String> notes) {}

  private CheckOutput() {}

  public static String json(RosterCheck check) throws IOException {
    Map<Boolean, List<String>> texts =
        check.notes().stream()
            .collect(
                Collectors.partitioningBy(
                    Note::isWarning, Collectors.mapping(Note::text, Collectors.toList())));
    return new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValueAsString(
            new Json(
                zoneOf(check),
                check.orders(),
                check.unseenTags(),
                requireNonNull(texts.get(true)),
                requireNonNull(texts.get(false))));
  }

  private static String zoneOf(RosterCheck check) {
    return Figures.zone(check.periods().zone());
  }

  public static void print(RosterCheck check, PrintWriter out) {
    TextTable table =
        new TextTable(
            TERMS.size(),
            Stream.concat(
                    TERMS.stream(),
                    check.hasTraffic() ? Stream.of("matches a day", "needs") : Stream.of())
                .toArray(String[]::new));
    String period = check.periods().length().equals(Duration.ofDays(1)) ? " a day" : " a period";
    List<CheckedOrder> orders = check.orders();
    for (CheckedOrder order : orders) {
      Stream<String> terms =
          Stream.of(
              order.segment(),
              order.advertiser(),
              new OrderRate(order.contractCpm(), order.valuePerClick()).toString(),
              goal(order, period),
              requireNonNullElse(order.firstDay(), "-"),
              requireNonNullElse(order.lastDay(), "-"),
              order.requiredTags().isEmpty() ? "-" : order.requiredTags(),
              state(order));
      table.add(Stream.concat(terms, supplyCells(order)).toArray(String[]::new));
    }
    table.print(out);
    out.println();
    out.println(
        "%s, %s paused. Days are in %s, and the last is included."
            .formatted(
                Figures.count(orders.size(), "order"),
                Figures.count(orders.stream().filter(CheckedOrder::paused).count()),
                zoneOf(check)));
    List<String> tooLarge =
        orders.stream()
            .filter(
                order -> !order.paused() && order.shareNeeded() != null && order.shareNeeded() > 1)
            .map(CheckedOrder::advertiser)
            .toList();
    if (check.hasTraffic()) {
      out.println(
          "An order needs that share of its matches for its goal. Others may want the same ones; forecast shows how they are shared.");
    }
    if (!tooLarge.isEmpty()) {
      out.println("The goal is above all that matches for " + Texts.firstFew(tooLarge) + ".");
    }
    check.notes().forEach(out::println);
  }

  private static String goal(CheckedOrder order, String period) {
    StringJoiner goal = new StringJoiner(", at most ").setEmptyValue("no limit");
    if (order.flightCapacity() != null) {
      goal.add(Figures.count(order.flightCapacity()) + " in all");
    }
    if (order.capacity() != null) {
      goal.add(Figures.count(order.capacity()) + period);
    }
    return goal.toString();
  }

  private static String state(CheckedOrder order) {
    return (order.paused() ? "paused" : "active")
        + (order.reservation() == null ? "" : ", reserved " + order.reservation())
        + (order.reservationRank() == 0 ? "" : ", rank " + order.reservationRank());
  }

  private static Stream<String> supplyCells(CheckedOrder order) {
    Double matches = order.matchesPerDay();
    if (matches == null) {
      return Stream.of();
    }
    return Stream.of(
        matches < 10 && matches > 0
            ? Figures.fixed(matches, 1)
            : Figures.count(Math.round(matches)),
        order.shareNeeded() != null
            ? Figures.percent(order.shareNeeded())
            : order.hasGoal() ? "no room" : "-");
  }
}
