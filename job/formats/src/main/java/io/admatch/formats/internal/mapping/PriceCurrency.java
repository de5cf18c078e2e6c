package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Unit;
import io.admatch.formats.internal.values.Vocabulary;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reports the currency of each exchange price, so that a mix can be warned of. The currency comes
 * from the price's cell, or else from a currency field in its row, or else from its heading.
 */
final class PriceCurrency {
  private static final String FLOOR = "bidfloor";

  private final @Nullable FieldPath currencyField;
  private final @Nullable String defaultCurrency;
  private final Consumer<String> onCurrency;

  PriceCurrency(
      FieldPath price, Unit heading, Collection<String> columns, Consumer<String> onCurrency) {
    Vocabulary.Field currency = Vocabulary.Field.CURRENCY;
    List<String> names =
        Stream.concat(Stream.of(currency.key()), currency.otherNames().stream()).toList();
    boolean isFloor = price.toString().endsWith(FLOOR);
    this.currencyField =
        columns.stream()
            .filter(column -> names.stream().anyMatch(name -> FieldPath.sameName(name, column)))
            .findFirst()
            .map(FieldPath::new)
            .orElse(isFloor ? new FieldPath(price + "cur") : null);
    // OpenRTB's bidfloor is in US dollars unless bidfloorcur says otherwise.
    this.defaultCurrency =
        isFloor && columns.stream().noneMatch(price::matches) ? "USD" : heading.currency();
    this.onCurrency = onCurrency;
  }

  void report(Row row, Object price) throws BadRecordException {
    String currency = Unit.ofCell(price).currency();
    if (currency == null
        && currencyField != null
        && row.get(currencyField) instanceof String code
        && !Fields.isNothing(code)) {
      currency = code.strip().toUpperCase(Locale.ROOT);
    }
    currency = currency == null ? defaultCurrency : currency;
    if (currency != null) {
      onCurrency.accept(currency);
    }
  }
}
