package io.admatch.pipeline.internal.allocate;

import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Flink's type for one of the generated Avro classes that the job writes.
 *
 * <p>It serializes as Flink's {@code AvroTypeInfo} does, but knows its class only by name until a
 * task needs it. A JobManager that deserialized the class itself would parse the class's schema.
 * Avro then leaves a validator in a ThreadLocal of that long-lived thread, which keeps the job's
 * class loader until the JobManager runs out of Metaspace.
 */
public final class OutputType<T extends SpecificRecord> extends TypeInformation<T> {
  private static final long serialVersionUID = 1;

  private final String className;

  public OutputType(Class<T> type) {
    this.className = type.getName();
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new Serializer<>(this);
  }

  @Override
  @SuppressWarnings("unchecked") // The constructor took the name from this class.
  public Class<T> getTypeClass() {
    try {
      return (Class<T>)
          Class.forName(className, /* initialize= */ false, getClass().getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof OutputType;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OutputType<?> type && type.className.equals(className);
  }

  @Override
  public int hashCode() {
    return className.hashCode();
  }

  @Override
  public String toString() {
    return className;
  }

  /** Flink's Avro serializer, made when the first record comes. */
  private static final class Serializer<T extends SpecificRecord> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    private final OutputType<T> type;
    private transient @Nullable TypeSerializer<T> avro;

    Serializer(OutputType<T> type) {
      this.type = type;
    }

    private TypeSerializer<T> avro() {
      if (avro == null) {
        avro = new AvroSerializer<>(type.getTypeClass());
      }
      return avro;
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public int getLength() {
      return -1;
    }

    @Override
    public TypeSerializer<T> duplicate() {
      return new Serializer<>(type);
    }

    @Override
    public T createInstance() {
      return avro().createInstance();
    }

    @Override
    public T copy(T from) {
      return avro().copy(from);
    }

    @Override
    public T copy(T from, T reuse) {
      return avro().copy(from, reuse);
    }

    @Override
    public void copy(DataInputView source, DataOutputView target) throws IOException {
      avro().copy(source, target);
    }

    @Override
    public void serialize(T record, DataOutputView target) throws IOException {
      avro().serialize(record, target);
    }

    @Override
    public T deserialize(DataInputView source) throws IOException {
      return avro().deserialize(source);
    }

    @Override
    public T deserialize(T reuse, DataInputView source) throws IOException {
      return avro().deserialize(reuse, source);
    }

    @Override
    public TypeSerializerSnapshot<T> snapshotConfiguration() {
      return avro().snapshotConfiguration();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Serializer<?> serializer && serializer.type.equals(type);
    }

    @Override
    public int hashCode() {
      return type.hashCode();
    }
  }
}
