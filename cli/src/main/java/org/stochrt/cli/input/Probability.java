package org.stochrt.cli.input;

import java.math.BigDecimal;
import org.stochrt.api.InputException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a limit, which may be in per cent. */
public final class Probability implements ITypeConverter<Double> {

  @Override
  public Double convert(String text) {
    try {
      BigDecimal value =
          text.endsWith("%")
              ? Decimals.parse(text.substring(0, text.length() - 1).strip()).movePointLeft(2)
              : Decimals.parse(text);
      if (value.signum() >= 0 && value.compareTo(BigDecimal.ONE) <= 0) {
        return value.doubleValue();
      }
    } catch (InputException e) {
      // The remedy below suits a probability better than that for any number.
    }
    throw new TypeConversionException(
        "'" + text + "' is not a probability from 0 to 1; write one such as 1e-9, 0.001 or 0.1%");
  }
}
