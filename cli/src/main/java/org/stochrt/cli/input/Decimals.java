package org.stochrt.cli.input;

import java.math.BigDecimal;
import org.stochrt.api.InputException;

/** Reads numbers as typed, without floating-point error. */
public final class Decimals {
  private Decimals() {}

  /** Returns the number, or throws an error that says how to write one. */
  public static BigDecimal parse(String text) {
    if (!text.matches("[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,3})?")) {
      throw new InputException("'" + text + "' is not a number", "write one such as 0.8 or 1e6");
    }
    return new BigDecimal(text);
  }
}
