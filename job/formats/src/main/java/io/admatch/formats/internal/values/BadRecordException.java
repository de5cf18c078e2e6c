package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNull;

import io.admatch.schema.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One record cannot be used. Those after it can. */
public final class BadRecordException extends Exception {
  private static final long serialVersionUID = 1;

  private final RejectionReason reason;
  private final transient @Nullable FieldPath field;

  public BadRecordException(RejectionReason reason, String detail) {
    this(reason, detail, null);
  }

  public BadRecordException(RejectionReason reason, String detail, @Nullable FieldPath field) {
    // No stack trace: bad records can be a large share of the traffic.
    super(detail, null, false, false);
    this.reason = reason;
    this.field = field;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  public RejectionReason reason() {
    return reason;
  }

  /** The field at fault, if it is one field. */
  public @Nullable FieldPath field() {
    return field;
  }

  /** A rejection that lacks only its place. */
  public Rejection toRejection(byte @Nullable [] original, long size) {
    Rejection rejection = new Rejection();
    rejection.setReason(reason.name());
    rejection.setDetail(getMessage());
    rejection.setOriginalSize(size);
    if (original != null) {
      int kept = Math.min(original.length, Limits.ORIGINAL_BYTES);
      rejection.setOriginal(ByteBuffer.wrap(Arrays.copyOf(original, kept)));
    }
    return rejection;
  }
}
