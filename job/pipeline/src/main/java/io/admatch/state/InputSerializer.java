package io.admatch.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Advertiser;
import io.admatch.core.Beacon;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.schema.Rejection;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Carries inputs across the network, and into unaligned checkpoints. A new layout takes a new tag,
 * so that the old one stays readable.
 */
public final class InputSerializer extends ImmutableSerializer<Input> {
  private static final long serialVersionUID = 1;

  private static final int IMPRESSION = 0;
  private static final int FIRST_ROSTER_UPDATE = 1;
  private static final int REJECTED = 2;
  private static final int MARKET_IMPRESSION = 3;
  private static final int ROSTER_UPDATE = 4;
  private static final int STAMPED_ROSTER_UPDATE = 5;
  private static final int PACKED = 6;
  private static final int SHOWN = 7;
  private static final int CLICK = 8;

  @Override
  public Input createInstance() {
    return new Input.Impression("", "", 0, 0);
  }

  @Override
  public void serialize(Input input, DataOutputView target) throws IOException {
    if (input instanceof Input.Packed packed) {
      target.writeByte(PACKED);
      writeName(packed.segment(), target);
      BytePrimitiveArraySerializer.INSTANCE.serialize(packed.bytes(), target);
    } else if (input instanceof Input.Impression impression) {
      boolean plain =
          impression.offer().exchangeCpm() == null
              && !impression.isTargeted()
              && impression.location() == null;
      target.writeByte(plain ? IMPRESSION : MARKET_IMPRESSION);
      writeName(impression.id(), target);
      writeName(impression.segment(), target);
      target.writeLong(impression.timestamp());
      target.writeDouble(impression.weight());
      if (!plain) {
        ImpressionExtras.write(impression, target);
      }
    } else if (input instanceof Input.Beacon beacon) {
      target.writeByte(beacon.beacon().kind() == Beacon.Kind.CLICK ? CLICK : SHOWN);
      writeName(beacon.segment(), target);
      writeName(beacon.id(), target);
      target.writeLong(beacon.timestamp());
      String advertiser = beacon.beacon().advertiser();
      target.writeBoolean(advertiser != null);
      if (advertiser != null) {
        writeName(advertiser, target);
      }
    } else if (input instanceof Input.RosterUpdate update) {
      target.writeByte(STAMPED_ROSTER_UPDATE);
      writeName(update.segment(), target);
      writeName(update.advertiser(), target);
      Advertiser terms = update.terms();
      target.writeBoolean(terms != null);
      if (terms != null) {
        writeAvro(ByteBuffer.wrap(new RosterEntry(update.segment(), terms).toBytes()), target);
      }
      target.writeInt(update.partition());
      target.writeLong(update.offset());
      writeName(update.stamp().topicId(), target);
      target.writeInt(update.stamp().keyHash());
      target.writeLong(update.stamp().timestamp());
    } else {
      target.writeByte(REJECTED);
      writeAvro(((Input.Rejected) input).rejection().toByteBuffer(), target);
    }
  }

  @Override
  public Input deserialize(DataInputView source) throws IOException {
    int tag = source.readByte();
    return switch (tag) {
      case PACKED ->
          new Input.Packed(
              readName(source), BytePrimitiveArraySerializer.INSTANCE.deserialize(source));
      case SHOWN, CLICK ->
          new Input.Beacon(
              readName(source),
              new Beacon(
                  tag == CLICK ? Beacon.Kind.CLICK : Beacon.Kind.SHOWN,
                  readName(source),
                  source.readLong(),
                  source.readBoolean() ? readName(source) : null));
      case IMPRESSION -> readImpression(source);
      case MARKET_IMPRESSION -> ImpressionExtras.read(readImpression(source), source);
      case FIRST_ROSTER_UPDATE, ROSTER_UPDATE, STAMPED_ROSTER_UPDATE ->
          new Input.RosterUpdate(
              readName(source),
              readName(source),
              source.readBoolean() ? readTerms(tag, source) : null,
              source.readInt(),
              source.readLong(),
              tag == STAMPED_ROSTER_UPDATE
                  ? new Input.RosterUpdate.Stamp(
                      readName(source), source.readInt(), source.readLong())
                  : Input.RosterUpdate.Stamp.NONE);
      case REJECTED ->
          new Input.Rejected(
              Rejection.fromByteBuffer(
                  ByteBuffer.wrap(BytePrimitiveArraySerializer.INSTANCE.deserialize(source))));
      default -> throw new IOException("unknown input tag " + tag);
    };
  }

  private static Input.Impression readImpression(DataInputView source) throws IOException {
    return new Input.Impression(
        readName(source), readName(source), source.readLong(), source.readDouble());
  }

  private static Advertiser readTerms(int tag, DataInputView source) throws IOException {
    byte[] avro = BytePrimitiveArraySerializer.INSTANCE.deserialize(source);
    return (tag != FIRST_ROSTER_UPDATE
            ? RosterEntry.fromBytes(avro)
            : RosterEntry.fromAvro(io.admatch.schema.Advertiser.getDecoder().decode(avro)))
        .terms();
  }

  private static void writeAvro(ByteBuffer avro, DataOutputView target) throws IOException {
    target.writeInt(avro.remaining());
    target.write(avro.array(), avro.arrayOffset() + avro.position(), avro.remaining());
  }

  /** Writes a string in one copy. Flink's own string serializer goes a character at a time. */
  private static void writeName(String name, DataOutputView target) throws IOException {
    byte[] bytes = name.getBytes(UTF_8);
    target.writeShort(bytes.length);
    target.write(bytes);
  }

  private static String readName(DataInputView source) throws IOException {
    byte[] bytes = new byte[source.readUnsignedShort()];
    source.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  @Override
  public TypeSerializerSnapshot<Input> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Checkpoints may hold this class's name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Input> {
    public Snapshot() {
      super(InputSerializer::new);
    }
  }
}
