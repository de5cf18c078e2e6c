package io.admatch.pipeline.internal.records;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.rows.JsonRows;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.rows.TreeRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One impression for each {@code imp} of an OpenRTB 2.x bid request. A path is looked up in the imp
 * and then in the request, unless it starts with {@code imp.} or {@code request.}.
 */
final class BidRequestDecoder extends ImpressionDecoder {
  /** Each rejected imp carries the whole request, so their number must be bounded. */
  private static final int MAX_IMPS = 256;

  private final String metricType;

  BidRequestDecoder(Mapping mapping, String metricType) {
    super(
        JsonRows::decode,
        mapping
            .withDefault("segment", "tagid")
            .withDefault("weight", "metric " + metricType)
            .withDefault("timestamp", Mapping.KAFKA_RECORD));
    this.metricType = metricType;
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    Map<?, ?> request = (Map<?, ?>) rowOf(record).root();
    String requestId = idOf(request, "the request");
    if (!(request.get("imp") instanceof List<?> imps) || imps.isEmpty()) {
      throw new BadRecordException(Fault.UNDECODABLE, "not a bid request: it has no imp");
    }
    if (imps.size() > MAX_IMPS) {
      throw new BadRecordException(Fault.TOO_LARGE, "the request has over " + MAX_IMPS + " imps");
    }
    List<Input> inputs = new ArrayList<>();
    for (Object imp : imps) {
      try {
        inputs.add(map(rowOf(request, requestId, imp), record));
      } catch (BadRecordException e) {
        String detail = "imp[" + inputs.size() + "]: " + e.getMessage();
        inputs.add(reject(record, new BadRecordException(e.fault(), detail)));
      }
    }
    return inputs;
  }

  private Row rowOf(Map<?, ?> request, String requestId, @Nullable Object element)
      throws BadRecordException {
    if (!(element instanceof Map<?, ?> imp)) {
      throw new BadRecordException(Fault.UNDECODABLE, "not a JSON object");
    }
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
      throw new BadRecordException(Fault.BAD_ID, what + " has no id");
    }
    return id.toString();
  }
}
