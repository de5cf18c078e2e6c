package io.admatch.formats.internal.values;

/**
 * A number from a spreadsheet cell whose format shows a per cent sign or a currency. The value is
 * already scaled: a cell that shows 5% holds 0.05.
 */
public final class FormattedNumber extends Number {
  private static final long serialVersionUID = 1;

  private final Number number;
  private final String sign;

  public FormattedNumber(Number number, String sign) {
    this.number = number;
    this.sign = sign;
  }

  String sign() {
    return sign;
  }

  @Override
  public int intValue() {
    return number.intValue();
  }

  @Override
  public long longValue() {
    return number.longValue();
  }

  @Override
  public float floatValue() {
    return number.floatValue();
  }

  @Override
  public double doubleValue() {
    return number.doubleValue();
  }

  @Override
  public String toString() {
    return number.toString();
  }
}
