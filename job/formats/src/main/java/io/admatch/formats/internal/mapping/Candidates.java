package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Unit;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Reads an impression's candidates as weights by order id, from {@code a17:0.02|a44:0.013} or from
 * an object.
 */
final class Candidates {
  private Candidates() {}

  static Map<String, Double> read(Object value, Unit unit, Numbers numbers)
      throws BadRecordException {
    Map<String, Double> weights = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> object) {
      for (Map.Entry<?, ?> entry : object.entrySet()) {
        add(
            String.valueOf(entry.getKey()),
            requireNonNullElse(entry.getValue(), ""),
            unit,
            numbers,
            weights);
      }
    } else if (value instanceof String text) {
      for (String item : text.split("\\|", -1)) {
        // An order's id may have colons of its own.
        int colon = item.lastIndexOf(':');
        if (colon >= 0) {
          add(
              Texts.trim(item.substring(0, colon)),
              Texts.trim(item.substring(colon + 1)),
              unit,
              numbers,
              weights);
        } else if (!item.isBlank()) {
          throw new BadRecordException(
              RejectionReason.BAD_WEIGHT, Texts.quote(item) + " is not advertiser:weight");
        }
      }
    } else {
      throw new BadRecordException(RejectionReason.BAD_WEIGHT, "is neither text nor an object");
    }
    return weights;
  }

  private static void add(
      String orderId, Object value, Unit unit, Numbers numbers, Map<String, Double> weights)
      throws BadRecordException {
    if (weights.size() == Limits.CANDIDATES) {
      throw new BadRecordException(RejectionReason.TOO_LARGE, "names over 10,000 orders");
    }
    if (orderId.isEmpty()) {
      throw new BadRecordException(RejectionReason.BAD_WEIGHT, "has a weight without an order");
    }
    double weight;
    try {
      weight = Fields.amount(value, unit, numbers, RejectionReason.BAD_WEIGHT);
    } catch (BadRecordException e) {
      throw new BadRecordException(
          e.reason(), "of " + Texts.quote(orderId) + ": " + e.getMessage());
    }
    if (weights.put(orderId, weight) != null) {
      throw new BadRecordException(
          RejectionReason.BAD_WEIGHT, "names " + Texts.quote(orderId) + " twice");
    }
  }
}
