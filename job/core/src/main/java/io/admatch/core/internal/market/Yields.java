package io.admatch.core.internal.market;

/**
 * What was earned, beside what could have been.
 *
 * @param value the sum of the bills
 * @param exchangeValue the prices of the impressions passed
 * @param exchangeOnly the prices of all impressions
 * @param optimum the best yield in hindsight
 */
public record Yields(double value, double exchangeValue, double exchangeOnly, double optimum) {
  public static final Yields NONE = new Yields(0, 0, 0, 0);

  public static Yields of(Engine engine) {
    return new Yields(
        engine.value(),
        engine.ledger().exchangeValue(),
        engine.ledger().exchangeOnly(),
        engine.optimum());
  }

  /** The yield: what the orders and the exchange pay together. */
  public double total() {
    return value + exchangeValue;
  }

  /** The yield as a share of the optimum. Rounding cannot take it above 1. */
  public double ratio() {
    return total() < optimum ? total() / optimum : 1;
  }

  /**
   * The share that was earned of what the orders could add to selling everything on the exchange.
   * It is negative for a loss. If the orders could add nothing, it is −1 for a loss and else 1.
   */
  public double lift() {
    if (isLoss() && optimum <= exchangeOnly) {
      return -1;
    }
    return total() < optimum && exchangeOnly < optimum
        ? (total() - exchangeOnly) / (optimum - exchangeOnly)
        : 1;
  }

  /** Whether the exchange alone would have paid more, by more than a rounding error. */
  public boolean isLoss() {
    return total() < exchangeOnly * (1 - 1e-9);
  }

  public Yields plus(Yields other) {
    return new Yields(
        value + other.value,
        exchangeValue + other.exchangeValue,
        exchangeOnly + other.exchangeOnly,
        optimum + other.optimum);
  }

  public Yields times(double factor) {
    return new Yields(
        value * factor, exchangeValue * factor, exchangeOnly * factor, optimum * factor);
  }

  public Yields minus(Yields other) {
    return plus(other.times(-1));
  }
}
