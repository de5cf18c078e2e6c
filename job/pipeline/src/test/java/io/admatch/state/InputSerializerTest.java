package io.admatch.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class InputSerializerTest {

  @Test
  void aPackedImpressionKeepsItsBytes() throws IOException {
    Input.Packed packed = new Input.Packed("süd", new byte[] {1, 2, 3});
    DataOutputSerializer out = new DataOutputSerializer(16);
    new InputSerializer().serialize(packed, out);

    assertThat(new InputSerializer().deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
        .usingRecursiveComparison()
        .isEqualTo(packed);
  }

  @Test
  void everyKindOfInputComesBackAsItWent() throws IOException {
    List<Input> inputs =
        List.of(
            new Input.Impression("\uD83D\uDE00".repeat(1024), "süd", 1772409600000L, 0.25),
            new Input.RosterUpdate("s", "a", new Advertiser("a", 2, 3, 10, 20, true), 1, 7),
            new Input.RosterUpdate("s", "a", null, 2, 8).stamped("topic", new byte[] {1}, 9),
            new Input.Impression(
                "s",
                new Offer(
                    "i", 1, 0, 0.0, Map.of("k", List.of("x".repeat(70_000), "")), Map.of("a", 0.5)),
                new RecordLocation("file", null, 3)),
            new Input.RosterUpdate(
                "s", "a", new Advertiser("a", 0, 3, 10, 20, false, "k=v", 8, 100), 1, 7),
            new Input.Rejected(
                new BadRecordException(RejectionReason.BAD_ID, "why")
                    .toRejection(new byte[] {1, 2}, 2)));
    InputSerializer serializer = new InputSerializer();
    DataOutputSerializer out = new DataOutputSerializer(16);
    for (Input input : inputs) {
      serializer.serialize(input, out);
    }
    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
    for (Input input : inputs) {
      assertThat(serializer.deserialize(in)).isEqualTo(input);
    }
  }
}
