package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** How a segment's reservations are to share its coming traffic. It is immutable. */
public final class DeliveryPlan {
  private final Horizon horizon;
  private final Map<String, OrderPlan> byOrder;

  DeliveryPlan(Horizon horizon, Map<String, OrderPlan> byOrder) {
    this.horizon = horizon;
    this.byOrder = byOrder;
  }

  public OrderPlan of(String orderId) {
    return byOrder.getOrDefault(orderId, OrderPlan.NONE);
  }

  public Map<String, OrderPlan> byOrder() {
    return Collections.unmodifiableMap(byOrder);
  }

  /** The time as of which the plan was made. */
  public long start() {
    return horizon.start();
  }

  public void write(ByteWriter out) {
    horizon.write(out);
    out.varLong(byOrder.size());
    byOrder.forEach((id, plan) -> plan.write(out.text(id)));
  }

  public static DeliveryPlan read(ByteReader in) {
    Horizon horizon = Horizon.read(in);
    Map<String, OrderPlan> byOrder = new LinkedHashMap<>();
    for (int left = in.length(); left > 0; left--) {
      byOrder.put(in.text(), OrderPlan.read(in, horizon));
    }
    return new DeliveryPlan(horizon, byOrder);
  }
}
