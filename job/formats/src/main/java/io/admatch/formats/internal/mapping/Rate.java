package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Unit;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an order pays for a click and for a thousand impressions, as read from the rate columns of
 * its row. docs/sheets.md has the rules for a row with several rates.
 */
record Rate(double perClick, double cpm) {
  static final String HOUSE_AD =
      "For a house ad, which fills only what nobody pays for, give a CPM of 0.000001, a capacity of 'unlimited' and no reservation";

  // Nobody pays these rates, but an order system's millionths of a usual rate are above them.
  private static final double UNLIKELY_CPM = 100_000;
  private static final double UNLIKELY_CPC = 10_000;

  /**
   * Currencies of which a dollar buys over a thousand, so that usual rates are that much higher.
   */
  private static final Set<String> SMALL_UNITS =
      Set.of("IDR", "VND", "₫", "KRW", "₩", "COP", "IRR", "UZS", "PYG", "LAK", "LBP", "UGX", "TZS");

  private static final String ADD_RATE_TYPE =
      "add a column 'Rate type' with CPM or CPC in each row";

  /** Reads a row's rate. Only a reservation may pay nothing. */
  static Rate of(OrderRow order, Numbers numbers, boolean isReservation) throws BadRecordException {
    Map<Field, Cell> cells = billedCells(order, numbers);
    Cell byClick = cells.get(Field.VALUE_PER_CLICK);
    Cell byThousand = cells.get(Field.CONTRACT_CPM);
    Rate rate =
        new Rate(
            amount(order, byClick, Field.VALUE_PER_CLICK, numbers),
            amount(order, byThousand, Field.CONTRACT_CPM, numbers));
    if (rate.isFree() && !isReservation) {
      Cell zero = byClick != null ? byClick : byThousand;
      throw zero != null
          ? zero.fault(
              "must be above 0. A free order with a goal, such as a bonus line, has to be a reservation. "
                  + HOUSE_AD)
          : noRate(order);
    }
    if (cells.isEmpty()) {
      order.warn("No price is given for a reservation, so it is billed nothing.");
    }
    return rate;
  }

  boolean isFree() {
    return perClick == 0 && cpm == 0;
  }

  private static BadRecordException noRate(OrderRow order) {
    Field first =
        RosterColumns.RATES.stream().filter(order.columns()::has).findFirst().orElse(null);
    return first == null
        ? order.fault(Field.VALUE_PER_CLICK, "is missing")
        : order.fault(
            first,
            order.columns().rates().size() > 1
                ? "is blank, and so is every other rate"
                : "is blank");
  }

  /** Chooses the cells to bill from, keyed by {@code VALUE_PER_CLICK} or {@code CONTRACT_CPM}. */
  private static Map<Field, Cell> billedCells(OrderRow order, Numbers numbers)
      throws BadRecordException {
    boolean byClick = order.isFilled(Field.VALUE_PER_CLICK);
    boolean byThousand = order.isFilled(Field.CONTRACT_CPM);
    if ((byClick || byThousand) && order.isFilled(Field.RATE)) {
      boolean wins = typedRateWins(order);
      order.warn(
          "A row has two rates, and %s is %sbilled. If one is a figure from a report, clear it."
              .formatted(order.columns().of(Field.RATE).get(0), wins ? "" : "not "));
      byClick &= !wins;
      byThousand &= !wins;
    }
    if (byClick && byThousand) {
      return billedOfCpcAndCpm(order, numbers);
    }
    Field field = byClick ? Field.VALUE_PER_CLICK : byThousand ? Field.CONTRACT_CPM : Field.RATE;
    Cell cell = order.cell(field);
    return cell == null ? Map.of() : Map.of(kindOf(order, cell, field), cell);
  }

  /**
   * Whether the general rate column is billed instead of a CPC or CPM column beside it. A "Rate"
   * with a rate type is what was booked, unless the other column has its field's own name or was
   * chosen with {@code --field}. A "Price" never wins, since it may be the price of the whole
   * order.
   */
  private static boolean typedRateWins(OrderRow order) throws BadRecordException {
    return order.cell(Field.RATE_TYPE) != null
        && order.columns().of(Field.RATE).get(0).heading().letters().endsWith("rate")
        && Stream.of(Field.VALUE_PER_CLICK, Field.CONTRACT_CPM)
            .filter(order::isFilled)
            .map(field -> order.columns().of(field).get(0))
            .noneMatch(column -> column.hasOwnName() || column.isMapped());
  }

  /**
   * Decides whether a row's only rate is a CPC or a CPM, from its column's name and the rate type.
   */
  private static Field kindOf(OrderRow order, Cell rate, Field field) throws BadRecordException {
    Cell type = order.cell(Field.RATE_TYPE);
    Field statedKind =
        kindIn(type != null ? type.value() : String.join(" ", rate.column().heading().remarks()));
    boolean namesItsKind = field != Field.RATE && rate.column().meaning() == field;
    if (type != null && statedKind == null) {
      BadRecordException unknown =
          type.fault("is neither CPM nor CPC, and no other kind of rate can be billed");
      if (!namesItsKind) {
        throw unknown;
      }
      order.warn(unknown.getMessage() + ", so " + rate.column() + " is.");
    } else if (type != null && namesItsKind && statedKind != field) {
      order
          .findings()
          .refuseOrWarn(
              order.id(),
              type.fault("does not fit the row's only rate, which is in " + rate.column()));
    } else if (statedKind != null && !namesItsKind) {
      if (type != null) {
        order.noteUse(type, Field.RATE_TYPE);
      }
      return statedKind;
    } else if (field == Field.RATE) {
      throw rate.fault("could be by the click or by the thousand; " + ADD_RATE_TYPE);
    }
    return field;
  }

  /**
   * Chooses what to bill in a row with both a CPC and a CPM. A column called {@code contract_cpm}
   * is billed on top of the CPC. Otherwise the rate type chooses. Without a type, a column called
   * "CPM" is taken for a figure from a report, unless the CPC is 0 or {@code --field} names the
   * column.
   */
  private static Map<Field, Cell> billedOfCpcAndCpm(OrderRow order, Numbers numbers)
      throws BadRecordException {
    Column cpmColumn = order.columns().of(Field.CONTRACT_CPM).get(0);
    Cell type = cpmColumn.hasOwnName() ? null : order.cell(Field.RATE_TYPE);
    Field statedKind = type == null ? null : kindIn(type.value());
    if (statedKind != null) {
      return Map.of(statedKind, requireNonNull(order.cell(statedKind)));
    }
    Cell byClick = requireNonNull(order.cell(Field.VALUE_PER_CLICK));
    boolean mayBeReportFigure =
        !cpmColumn.hasOwnName() && cpmColumn.meaning() == Field.CONTRACT_CPM;
    if (mayBeReportFigure
        && !isZero(order, Field.VALUE_PER_CLICK, numbers)
        && !isZero(order, Field.CONTRACT_CPM, numbers)) {
      order.warn(
          "A row has two rates, and %s billed. If one is a figure from a report, clear it, or %s."
              .formatted(
                  cpmColumn.isMapped()
                      ? "both are"
                      : byClick.column() + " and not " + cpmColumn + " is",
                  ADD_RATE_TYPE));
      if (!cpmColumn.isMapped()) {
        return Map.of(Field.VALUE_PER_CLICK, byClick);
      }
    }
    return Map.of(
        Field.VALUE_PER_CLICK,
        byClick,
        Field.CONTRACT_CPM,
        requireNonNull(order.cell(Field.CONTRACT_CPM)));
  }

  private static boolean isZero(OrderRow order, Field field, Numbers numbers) {
    try {
      return numbers.read(requireNonNull(order.cell(field)).value(), RejectionReason.BAD_ADVERTISER)
          == 0;
    } catch (BadRecordException noNumber) {
      return false;
    }
  }

  private static @Nullable Field kindIn(Object type) {
    return Word.PER_CLICK.is(type)
        ? Field.VALUE_PER_CLICK
        : Word.PER_THOUSAND.is(type) ? Field.CONTRACT_CPM : null;
  }

  private static double amount(OrderRow order, @Nullable Cell cell, Field kind, Numbers numbers)
      throws BadRecordException {
    if (cell == null) {
      return 0;
    }
    if (cell.unit().isPercent()) {
      throw cell.fault("is a share, and no price");
    }
    Unit heading = cell.column().heading().unit();
    double amount =
        cell.read(value -> Fields.amount(value, heading, numbers, RejectionReason.BAD_ADVERTISER));
    if (kindIn(String.join(" ", cell.column().heading().remarks())) == null) {
      order.noteUseAndWarnOfRemarks(cell, kind);
    } else {
      order.noteUse(cell, kind);
    }
    boolean hasSmallUnits =
        amount > 0 && noteCurrency(order, cell).stream().anyMatch(SMALL_UNITS::contains);
    if (amount
        >= (kind == Field.CONTRACT_CPM ? UNLIKELY_CPM : UNLIKELY_CPC)
            * (hasSmallUnits ? 1000 : 1)) {
      order.warn(
          cell.column()
              + " has a rate that hardly anyone would pay, and it is billed as it stands. If it is in millionths, add '(micros)' to the column's name.");
    }
    return amount;
  }

  /** Records the currencies that a rate names, and returns them. */
  private static List<String> noteCurrency(OrderRow order, Cell rate) throws BadRecordException {
    Cell named = order.cell(Field.CURRENCY);
    String text = named == null ? null : Texts.trim(named.value().toString());
    if (named != null && Word.CENTS.is(named.value())) {
      throw named.fault("is no currency; put it in the rate's heading, as in 'CPM (cents)'");
    }
    List<String> currencies =
        Stream.of(
                rate.column().heading().unit().currency(),
                rate.unit().currency(),
                text == null ? null : requireNonNullElse(Currencies.named(text), text))
            .filter(Objects::nonNull)
            .toList();
    order.findings().noteCurrencies(order.id(), named != null ? named : rate, currencies);
    return currencies;
  }
}
