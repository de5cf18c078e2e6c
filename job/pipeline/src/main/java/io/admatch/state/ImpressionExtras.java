package io.admatch.state;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * Serializes the fields that only some impressions have: the price, tags, candidates and location.
 */
final class ImpressionExtras {
  private static final int NONE = -1;
  private static final byte[] NO_TAGS = {};

  private ImpressionExtras() {}

  static void write(Input.Impression impression, DataOutputView out) throws IOException {
    Offer offer = impression.offer();
    out.writeDouble(offer.exchangeCpm() == null ? NONE : offer.exchangeCpm());
    BytePrimitiveArraySerializer.INSTANCE.serialize(
        offer.tags().isEmpty() ? NO_TAGS : TagBlocks.bytesOf(offer.tags()), out);
    Map<String, Double> candidates = offer.candidateWeights();
    out.writeInt(candidates == null ? NONE : candidates.size());
    if (candidates != null) {
      for (Map.Entry<String, Double> candidate : candidates.entrySet()) {
        StringValue.writeString(candidate.getKey(), out);
        out.writeDouble(candidate.getValue());
      }
    }
    RecordLocation location = impression.location();
    out.writeBoolean(location != null);
    if (location != null) {
      StringValue.writeString(location.source(), out);
      out.writeInt(requireNonNullElse(location.partition(), NONE));
      out.writeLong(location.position());
    }
  }

  static Input.Impression read(Input.Impression plain, DataInputView in) throws IOException {
    double cpm = in.readDouble();
    Offer offer =
        new Offer(
            plain.id(),
            plain.timestamp(),
            plain.weight(),
            cpm == NONE ? null : cpm,
            readTags(in),
            readCandidates(in));
    if (!in.readBoolean()) {
      return new Input.Impression(plain.segment(), offer, null);
    }
    String source = StringValue.readString(in);
    int partition = in.readInt();
    return new Input.Impression(
        plain.segment(),
        offer,
        new RecordLocation(source, partition == NONE ? null : partition, in.readLong()));
  }

  private static Map<String, List<String>> readTags(DataInputView in) throws IOException {
    byte[] block = BytePrimitiveArraySerializer.INSTANCE.deserialize(in);
    return block.length == 0 ? Map.of() : TagBlocks.tagsOf(block);
  }

  private static @Nullable Map<String, Double> readCandidates(DataInputView in) throws IOException {
    int count = in.readInt();
    if (count == NONE) {
      return null;
    }
    Map<String, Double> weights = new LinkedHashMap<>(2 * count);
    for (; count > 0; count--) {
      weights.put(StringValue.readString(in), in.readDouble());
    }
    return weights;
  }
}
