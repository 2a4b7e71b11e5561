package org.stochrt.model.policy;

import java.math.BigDecimal;
import java.math.MathContext;
import org.stochrt.api.Distribution;

/** The mean by which a policy ranks a random time. */
final class TypedMean {
  private static final MathContext DIGITS = new MathContext(13);

  private TypedMean() {}

  /** Leaves out rounding and round-off, so that means which tie as typed do so in every unit. */
  static double of(Distribution time) {
    return time.isConstant()
        ? time.min()
        : BigDecimal.valueOf(time.statedMean()).round(DIGITS).doubleValue();
  }
}
