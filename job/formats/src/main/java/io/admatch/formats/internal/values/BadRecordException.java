package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNull;

import io.admatch.schema.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Thrown when one record cannot be used. The records after it can still be read. */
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

  /** The field that is wrong, or null if the error is not about a single field. */
  public @Nullable FieldPath field() {
    return field;
  }

  /**
   * Builds the rejection for this error. The caller adds where the record was read.
   *
   * @param original the record's bytes, which are cut to {@link Limits#ORIGINAL_BYTES}
   * @param size the record's full size in bytes
   */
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
