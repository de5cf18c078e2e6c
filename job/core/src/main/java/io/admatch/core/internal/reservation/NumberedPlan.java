package io.admatch.core.internal.reservation;

import io.admatch.core.internal.reservation.plan.DeliveryPlan;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/** A delivery plan, with the number by which the saved state of a period refers to it. */
record NumberedPlan(long number, DeliveryPlan plan) {
  void write(ByteWriter out) {
    plan.write(out.varLong(number));
  }

  static NumberedPlan read(ByteReader in) {
    return new NumberedPlan(in.varLong(), DeliveryPlan.read(in));
  }
}
