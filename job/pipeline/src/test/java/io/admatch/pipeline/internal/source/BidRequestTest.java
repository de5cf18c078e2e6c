package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Beacon;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BidRequestTest {
  private static final String REQUEST =
      """
      {"id": "r", "site": {"domain": "example.org"}, "imp": [
        {"id": "1", "tagid": "top", "metric": [{"type": "click_through_rate", "value": 0.1}]},
        {"id": "2", "tagid": "side", "metric": [{"type": "viewability", "value": 0.8}]},
        {"id": "3", "metric": [{"type": "click_through_rate", "value": 0.3}]},
        {"id": "4", "tagid": "foot", "metric": [{"type": "click_through_rate", "value": 0.4}]}]}
      """;

  private static List<Input> decode(String request, Map<String, String> fields, String metric) {
    Mapping mapping = Mapping.DEFAULT.withFields(fields);
    return new BidRequestDecoder(mapping, metric).decode(Records.of(request.getBytes(UTF_8)));
  }

  @Test
  void anImpThatLacksAWeightOrSegmentIsRejectedAlone() {
    assertThat(decode(REQUEST, Map.of(), "click_through_rate"))
        .map(Records::describe)
        .containsExactly(
            "r:1",
            "BAD_WEIGHT: imp[1]: metric click_through_rate is missing",
            "BAD_SEGMENT: imp[2]: tagid is missing",
            "r:4");
  }

  @Test
  void theMetricAndTheSegmentAreSettings() {
    assertThat(decode(REQUEST, Map.of("segment", "site.domain+imp.tagid"), "viewability"))
        .contains(new Input.Impression("r:2", "example.org/side", 1000, 0.8));
  }

  @Test
  void aRequestWithoutImpsIsNotLost() {
    assertThat(decode("{\"id\": \"r\", \"imp\": []}", Map.of(), "x"))
        .map(Records::describe)
        .containsExactly("UNDECODABLE: not a bid request: it has no imp");
  }

  @Test
  void aTestIsNotBilledAndAMultiplierScalesTheWeight() {
    assertThat(
            decode(REQUEST.replace("\"site\"", "\"test\": 1, \"site\""), Map.of(), "viewability"))
        .map(Records::describe)
        .singleElement()
        .asString()
        .startsWith("TEST");
    assertThat(
            decode(
                REQUEST.replace("\"side\"", "\"side\", \"qty\": {\"multiplier\": 2.5}"),
                Map.of("tags", "site.domain+device.os"),
                "viewability"))
        .contains(
            new Input.Impression(
                "side",
                new Offer(
                    "r:2", 1000, 2, null, Map.of("site.domain", List.of("example.org")), null),
                null));
  }

  @Test
  void aBeaconAmongTheRequestsIsReadByItsOwnFields() {
    Mapping mapping = Mapping.DEFAULT.withBeacons(Mapping.Beacons.AMONG_IMPRESSIONS);
    String beacon =
        "{'beacon': 'click', 'id': 'r:1', 'segment': 'top', 'timestamp': 1772409600000}";

    assertThat(new BidRequestDecoder(mapping, "x").decode(Records.of(Records.json(beacon))))
        .containsExactly(
            new Input.Beacon("top", new Beacon(Beacon.Kind.CLICK, "r:1", 1772409600000L, null)));
  }
}
