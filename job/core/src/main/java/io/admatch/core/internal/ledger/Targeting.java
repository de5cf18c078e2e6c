package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * An order's required tags, parsed into conditions.
 *
 * @param text the required tags as the user wrote them
 * @param conditions the conditions, all of which must hold
 */
public record Targeting(String text, List<Condition> conditions) {
  public static final Targeting NONE = new Targeting("", List.of());

  private static final int MAX_CHARACTERS = 100_000;

  /** Operators of other query languages. In a key they would silently count as part of its name. */
  private static final Pattern FOREIGN_IN_KEY = Pattern.compile("[|!<>]");

  /**
   * One condition on the tags with a given key.
   *
   * @param values the impression needs one of these values; empty if any value will do
   * @param negated whether the impression must have none of the values instead
   */
  public record Condition(String key, Set<String> values, boolean negated) {}

  /** Parses text such as {@code slot=top|side & region!=west}, or throws with the cause. */
  public static Targeting parse(String text) {
    if (text.isBlank()) {
      return NONE;
    }
    if (text.length() > MAX_CHARACTERS) {
      throw new IllegalArgumentException("required tags are over 100,000 characters");
    }
    List<Condition> conditions = new ArrayList<>();
    for (String part : text.split("&", -1)) {
      conditions.add(condition(part, conditions.size() + 1));
    }
    return new Targeting(text, conditions);
  }

  private static Condition condition(String text, int number) {
    int equals = text.indexOf('=');
    boolean negated = equals > 0 && text.charAt(equals - 1) == '!';
    String key = text.substring(0, equals < 0 ? text.length() : equals - (negated ? 1 : 0)).strip();
    if (key.isEmpty()) {
      throw malformed(number, "has no key");
    }
    if (FOREIGN_IN_KEY.matcher(key).find()) {
      throw malformed(number, "has one of | ! < > in its key");
    }
    Set<String> values = new HashSet<>();
    if (equals >= 0) {
      for (String value : text.substring(equals + 1).split("\\|", -1)) {
        if (value.isBlank()) {
          throw malformed(number, "has an empty value");
        }
        if (value.contains("=") || value.strip().startsWith("!")) {
          throw malformed(number, "has = or ! among its values");
        }
        values.add(value.strip());
      }
    }
    return new Condition(key, values, negated);
  }

  private static IllegalArgumentException malformed(int number, String why) {
    return new IllegalArgumentException(
        "condition " + number + " " + why + "; write key=a|b, key!=a|b or key, joined by &");
  }

  public boolean isEmpty() {
    return conditions.isEmpty();
  }
}
