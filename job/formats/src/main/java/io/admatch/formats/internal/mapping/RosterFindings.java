package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the notes and warnings that arise while a roster's rows are read. For a file they are
 * returned by {@link #notes}. For the roster topic each is logged when it first occurs.
 */
public final class RosterFindings {
  private static final int MOST_WARNINGS = 200;

  /** Where the findings about a topic are logged. It is null for a file. */
  private final @Nullable Consumer<String> log;

  private final Currencies currencies;
  private final Map<String, Set<String>> usesByColumn = new LinkedHashMap<>();
  private final Map<String, List<String>> ordersByWarning = new LinkedHashMap<>();
  private @Nullable String dailyGoalColumn;
  private boolean hasBareDollars;
  private @Nullable String otherDollars;

  private RosterFindings(@Nullable Consumer<String> log, Currencies currencies) {
    this.log = log;
    this.currencies = currencies;
  }

  /** Creates the findings of one file. All the files of a roster share {@code currencies}. */
  public static RosterFindings ofFile(Currencies currencies) {
    return new RosterFindings(null, currencies);
  }

  /** Creates the findings of the roster topic, which logs each distinct message once. */
  public static RosterFindings ofTopic(Consumer<String> log) {
    return new RosterFindings(log, new Currencies());
  }

  void noteUse(Column column, String use) {
    String scale = column.heading().unit().scaleName();
    if ((column.hasOwnName() && scale == null)
        || (column.isMapped() && column.meaning() == null && scale == null)
        || usesByColumn.size() >= MOST_WARNINGS) {
      return;
    }
    String how = scale == null ? use : use + " in " + scale;
    if (usesByColumn.computeIfAbsent(column.name(), name -> new LinkedHashSet<>()).add(how)
        && log != null) {
      log.accept(column + " was read as " + how + ".");
    }
  }

  void noteDailyGoal(Column column) {
    dailyGoalColumn = column.name();
    noteUse(column, "capacity for a --period of 1d");
  }

  void warn(String orderId, String text) {
    if (ordersByWarning.size() >= MOST_WARNINGS && !ordersByWarning.containsKey(text)) {
      return;
    }
    List<String> orders = ordersByWarning.computeIfAbsent(text, key -> new ArrayList<>());
    if (log == null || orders.isEmpty()) {
      orders.add(orderId);
      if (log != null) {
        log.accept(text + " The first is " + Texts.quote(orderId) + ".");
      }
    }
  }

  /**
   * Throws the error for a file, but only warns of it for the topic. An earlier release may have
   * accepted the row, and an upgrade must not drop orders from a running job.
   */
  void refuseOrWarn(String orderId, BadRecordException fault) throws BadRecordException {
    if (log == null) {
      throw fault;
    }
    warn(orderId, fault.getMessage() + ". Such orders stay in force.");
  }

  /**
   * Records the currencies that one row names, and calls {@link #refuseOrWarn} if they make the
   * roster mixed.
   */
  void noteCurrencies(String orderId, Cell cell, List<String> named) throws BadRecordException {
    for (String currency : named) {
      if (currencies.add(currency)) {
        refuseOrWarn(
            orderId,
            cell.fault(
                "mixes currencies: "
                    + currencies
                    + " cannot be added up; convert all rates to the currency of the exchange's prices"));
      }
    }
    hasBareDollars |= !named.isEmpty() && named.stream().allMatch("$"::equals);
    otherDollars =
        named.stream()
            .filter(currency -> !currency.matches("\\$|US."))
            .findAny()
            .orElse(otherDollars);
  }

  /** The name of a column that had daily goals, or null if none had. */
  public @Nullable String dailyGoalColumn() {
    return dailyGoalColumn;
  }

  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    usesByColumn.forEach(
        (name, uses) ->
            notes.add(
                Note.of(
                    Texts.quote(name) + " was read as " + String.join(", or as ", uses) + ".")));
    ordersByWarning.forEach(
        (text, orders) ->
            notes.add(Note.warning(text + " This concerns " + Texts.firstFew(orders) + ".")));
    if (hasBareDollars && otherDollars != null) {
      notes.add(
          Note.warning(
              "Rates in '$' are added to those in "
                  + Texts.quote(otherDollars)
                  + ". If they are US dollars, convert them."));
    }
    return notes;
  }
}
