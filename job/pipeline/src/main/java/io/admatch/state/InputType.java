package io.admatch.state;

import io.admatch.formats.internal.events.Input;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** Tells Flink to use {@link InputSerializer}, and so never Kryo. */
public final class InputType extends TypeInformation<Input> {
  private static final long serialVersionUID = 1;

  @Override
  public TypeSerializer<Input> createSerializer(SerializerConfig config) {
    return new InputSerializer();
  }

  @Override
  public Class<Input> getTypeClass() {
    return Input.class;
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
    return other instanceof InputType;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof InputType;
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return "Input";
  }
}
