package io.admatch.formats.internal.values;

import static java.util.stream.Collectors.toSet;

import java.text.Normalizer;
import java.util.Currency;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the currencies of prices or rates, to detect a mix that cannot be added up. {@code $}
 * and {@code USD} may be the same currency, but {@code $} and {@code EUR} cannot be.
 */
public final class Currencies {
  private static final int MAX_TRACKED = 20;
  private static final Pattern SIGN = Pattern.compile("[A-Z]{0,2}\\p{Sc}");
  private static final Set<String> CODES =
      Currency.getAvailableCurrencies().stream().map(Currency::getCurrencyCode).collect(toSet());

  /** For each sign, a pattern that the English names of its currencies contain. */
  private static final Map<String, String> SIGNS =
      Map.of(
          "$",
          "dollar|peso|real",
          "€",
          "euro",
          "£",
          "pound",
          "¥",
          "yen|yuan",
          "₹",
          "rupee",
          "₩",
          "won",
          "₽",
          "ruble",
          "₺",
          "lira",
          "kr",
          "kron",
          "zł",
          "zloty");

  private final Set<String> seen = new LinkedHashSet<>();
  private boolean mixed;

  /**
   * Returns a currency sign or ISO code in its usual form ({@code USD} for {@code usd}), or null if
   * the text is neither.
   */
  public static @Nullable String named(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    if (SIGNS.containsKey(plain) || SIGN.matcher(plain).matches()) {
      return plain;
    }
    String code = plain.toUpperCase(Locale.ROOT);
    return CODES.contains(code) ? code : null;
  }

  /** Adds a currency, and returns true only for the addition that first makes the set mixed. */
  public synchronized boolean add(String currency) {
    if (seen.size() >= MAX_TRACKED || !seen.add(currency) || mixed) {
      return false;
    }
    mixed =
        seen.stream().anyMatch(other -> !mayBeSame(currency, other) && !mayBeSame(other, currency));
    return mixed;
  }

  /** Returns a new set with the currencies of this set and of the other. */
  public Currencies and(Currencies other) {
    Currencies both = new Currencies();
    Stream.concat(seen.stream(), other.seen.stream()).forEach(both::add);
    return both;
  }

  /** Names the currency, by its ISO code if that was given. The name is blank if none was given. */
  public String name() {
    return seen.stream()
        .filter(CODES::contains)
        .findFirst()
        .or(() -> seen.stream().findFirst())
        .orElse("");
  }

  public boolean areMixed() {
    return mixed;
  }

  private static boolean mayBeSame(String sign, String other) {
    if (!CODES.contains(other)) {
      return other.endsWith(sign);
    }
    String names = SIGNS.getOrDefault(sign.replaceFirst("^[A-Z]+", ""), "");
    // The letters before a sign begin the currency's code, as in US$ and USD.
    String country = sign.replaceFirst("[^A-Z]+$", "");
    return sign.equals(other)
        || sign.equals(Currency.getInstance(other).getSymbol(Locale.ENGLISH))
        || (!names.isEmpty()
            && other.startsWith(country)
            && Currency.getInstance(other)
                .getDisplayName(Locale.ENGLISH)
                .matches("(?i).*(" + names + ").*"));
  }

  @Override
  public String toString() {
    return Texts.firstFew(seen);
  }
}
