package org.stochrt.formats.imported;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.DistributionSpec;

/** The distributions that stand in where a file gives only a few figures of a time. */
public final class Shapes {
  /** What to say of a task for which {@link #beta(BigDecimal, BigDecimal, double)} stands in. */
  public static final String BETA_NOTE =
      "the times of %s are taken as beta distributions between their bounds, with the stated"
          + " averages and shape parameters that add up to 6";

  /** Enough for a mean or a deviation, which sets no tick. */
  private static final MathContext MOMENT = new MathContext(9);

  private static final int DECIMALS = 6;
  private static final int LEAST_DIGITS = 4;
  private static final double BETA_SHAPES = 6;

  private Shapes() {}

  /**
   * Returns a quotient to six decimals, or to four digits if that is finer. The default tick holds
   * every typed time, so endless digits would make it needlessly fine.
   */
  public static BigDecimal quotient(BigDecimal amount, BigDecimal divisor, RoundingMode mode) {
    BigDecimal rough = amount.divide(divisor, new MathContext(LEAST_DIGITS, mode));
    return (rough.scale() > DECIMALS ? rough : amount.divide(divisor, DECIMALS, mode))
        .stripTrailingZeros();
  }

  /** Removes what binary floating point adds to a decimal, as in 0.30000000000000004. */
  public static BigDecimal denoised(BigDecimal printed) {
    BigDecimal rounded = printed.round(new MathContext(15)).stripTrailingZeros();
    return rounded.precision() <= 12 && rounded.scale() > 0 ? rounded : printed;
  }

  /** Returns where a value lies, from 0 at {@code min} to 1 at {@code max}. */
  public static double position(BigDecimal min, BigDecimal value, BigDecimal max) {
    return value.subtract(min).doubleValue() / max.subtract(min).doubleValue();
  }

  /** Returns a constant in the unit of the task set. */
  public static DistributionSpec constant(BigDecimal amount) {
    return DistributionSpec.constant(Time.of(amount));
  }

  /** Returns the uniform distribution on a range. */
  public static DistributionSpec uniform(BigDecimal min, BigDecimal max) {
    return min.compareTo(max) == 0
        ? constant(max)
        : DistributionSpec.family(
            "uniform", List.of(text(min), text(max)), Map.of(), Place.NOWHERE);
  }

  /**
   * Returns the beta distribution on a range whose shape parameters add up to 6.
   *
   * @param position where its mean lies, from 0 at {@code min} to 1 at {@code max}
   */
  public static DistributionSpec beta(BigDecimal min, BigDecimal max, double position) {
    return beta(min, max, position, BETA_SHAPES);
  }

  /** Returns the beta distribution on a range whose shape parameters add up to {@code shapes}. */
  public static DistributionSpec beta(
      BigDecimal min, BigDecimal max, double position, double shapes) {
    double width = max.subtract(min).doubleValue();
    if (width == 0 || position > 1 - 1e-6) {
      return constant(max);
    }
    // A mean at the very bottom still leaves the upper bound possible.
    double share = Math.max(position, 1e-6);
    return moments(
        "beta",
        min.add(moment(width * share)),
        moment(width * Math.sqrt(share * (1 - share) / (shapes + 1))),
        min,
        Optional.of(max));
  }

  /** Returns a member of a family that is stated by its moments and its range. */
  public static DistributionSpec moments(
      String family, BigDecimal mean, BigDecimal sd, BigDecimal min, Optional<BigDecimal> max) {
    Map<String, String> parameters = new LinkedHashMap<>();
    parameters.put("mean", text(mean));
    parameters.put("sd", text(sd));
    if (min.signum() != 0) {
      parameters.put("min", text(min));
    }
    max.ifPresent(largest -> parameters.put("max", text(largest)));
    return DistributionSpec.family(family, parameters);
  }

  /** Returns a computed mean or deviation as a short decimal. */
  public static BigDecimal moment(double value) {
    if (!Double.isFinite(value)) {
      throw new InputException("a distribution's figures are out of range", "check them");
    }
    return new BigDecimal(value, MOMENT);
  }

  private static String text(BigDecimal amount) {
    return Time.of(amount).toString();
  }
}
