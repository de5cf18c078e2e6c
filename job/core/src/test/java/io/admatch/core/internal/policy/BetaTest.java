package io.admatch.core.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.admatch.core.internal.ledger.Order;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BetaTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 300})
  void predictsItsOwnRise(int capacity) {
    Order order = new Order(0, "a", 1, 0, capacity, null, null);
    Beta beta = new Beta(order);
    Random random = new Random(capacity);
    for (int i = 0; i < 1500; i++) {
      double weight = Math.ceil(100 * Math.exp(random.nextGaussian())) / 100;
      if (weight > order.floor()) {
        double before = beta.value();
        double rise = beta.riseIfHeld(weight);
        assertThat(beta.greatestRiseIfHeld(weight)).isGreaterThanOrEqualTo(rise - 1e-9);
        order.take(new byte[0], weight, 0);
        beta.hold(weight);
        assertThat(capacity * (beta.value() - before)).isCloseTo(rise, within(1e-8));
      }
    }
  }
}
