package io.admatch.formats.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Turns an OpenRTB 2.x bid request into one impression for each {@code imp}. A field's path is
 * looked up in the imp and then in the request, unless it starts with {@code imp.} or {@code
 * request.}.
 */
public final class BidRequests {
  public static final String CLICK_THROUGH_RATE = "click_through_rate";

  /** The rejection of each imp carries the whole request, so the number of imps must be bounded. */
  private static final int MAX_IMPS = 256;

  private static final FieldPath MULTIPLIER = new FieldPath("qty.multiplier");

  /** Makes an impression of an imp's row. */
  public interface RowMapper {
    Input.Impression map(Row row) throws BadRecordException;
  }

  private final String metricType;

  /** Creates a reader that takes the weight from the {@code imp.metric} of the given type. */
  public BidRequests(String metricType) {
    this.metricType = metricType;
  }

  /**
   * Returns the mapping with OpenRTB's paths for the segment and the weight, unless the user has
   * named others.
   */
  public Mapping complete(Mapping mapping) {
    return mapping.withDefault("segment", "tagid").withDefault("weight", "metric " + metricType);
  }

  /**
   * Returns an impression or a rejection for each imp. Throws if the request as a whole is
   * unusable.
   */
  public List<Input> read(TreeRow row, RowMapper mapper, Function<BadRecordException, Input> reject)
      throws BadRecordException {
    Map<?, ?> request = (Map<?, ?>) row.root();
    String requestId = idOf(request, "the request");
    if (Set.of("1", "1.0", "true").contains(String.valueOf(request.get("test")))) {
      throw new BadRecordException(
          RejectionReason.TEST, "the request is a test, which is not billable");
    }
    if (!(request.get("imp") instanceof List<?> imps) || imps.isEmpty()) {
      throw new BadRecordException(RejectionReason.UNDECODABLE, "not a bid request: it has no imp");
    }
    if (imps.size() > MAX_IMPS) {
      throw new BadRecordException(
          RejectionReason.TOO_LARGE, "the request has over " + MAX_IMPS + " imps");
    }
    List<Input> inputs = new ArrayList<>();
    for (Object element : imps) {
      try {
        if (!(element instanceof Map<?, ?> imp)) {
          throw new BadRecordException(RejectionReason.UNDECODABLE, "not a JSON object");
        }
        inputs.add(multiplied(mapper.map(rowOf(request, requestId, imp)), imp));
      } catch (BadRecordException e) {
        inputs.add(
            reject.apply(
                new BadRecordException(
                    e.reason(), "imp[" + inputs.size() + "]: " + e.getMessage())));
      }
    }
    return inputs;
  }

  /**
   * Multiplies the weights by {@code imp.qty.multiplier}. An ad on a screen that three people see
   * is worth three times as much, but still takes one slot.
   */
  private static Input.Impression multiplied(Input.Impression impression, Map<?, ?> imp)
      throws BadRecordException {
    double factor =
        Fields.optional(
            new TreeRow(imp),
            MULTIPLIER,
            1.0,
            value -> Fields.amount(value, Mapping.DEFAULT.numbers(), RejectionReason.BAD_WEIGHT));
    if (factor == 1) {
      return impression;
    }
    Offer offer = impression.offer();
    Map<String, Double> candidates = null;
    if (offer.candidateWeights() != null) {
      candidates = new LinkedHashMap<>();
      for (Map.Entry<String, Double> each : offer.candidateWeights().entrySet()) {
        candidates.put(each.getKey(), times(each.getValue(), factor));
      }
    }
    return new Input.Impression(
        impression.segment(),
        new Offer(
            offer.id(),
            offer.timestamp(),
            times(offer.weight(), factor),
            offer.exchangeCpm(),
            offer.tags(),
            candidates),
        impression.location());
  }

  private static double times(double weight, double factor) throws BadRecordException {
    if (weight * factor > Advertiser.MAX_VALUE) {
      throw new BadRecordException(
          RejectionReason.BAD_WEIGHT, MULTIPLIER + " takes the weight above 1e100");
    }
    return weight * factor;
  }

  private Row rowOf(Map<?, ?> request, String requestId, Map<?, ?> imp) throws BadRecordException {
    Map<String, Object> derived = new HashMap<>(Map.of("request", request, "imp", imp));
    derived.put("id", requestId + ":" + idOf(imp, "the imp"));
    if (imp.get("metric") instanceof List<?> metrics) {
      for (Object candidate : metrics) {
        if (candidate instanceof Map<?, ?> metric && metricType.equals(metric.get("type"))) {
          derived.putIfAbsent("metric " + metricType, requireNonNullElse(metric.get("value"), ""));
        }
      }
    }
    return path -> {
      for (Object scope : List.of(derived, imp, request)) {
        Object value = new TreeRow(scope).get(path);
        if (value != null) {
          return value;
        }
      }
      return null;
    };
  }

  private static String idOf(Map<?, ?> object, String what) throws BadRecordException {
    Object id = object.get("id");
    if (!(id instanceof String || id instanceof Number) || id.toString().isBlank()) {
      throw new BadRecordException(RejectionReason.BAD_ID, what + " has no id");
    }
    return id.toString();
  }
}
