package org.stochrt.analysis.dk;

import java.math.BigDecimal;
import java.math.MathContext;
import org.stochrt.api.Question;
import org.stochrt.api.Result;

/** Labels a proven range of a long-run miss ratio. */
public final class Proven {
  /** Two ends that agree to this relative distance make an exact result. */
  private static final double AGREEMENT = 1e-9;

  /** More than the relative round-off that sums of positive terms gather. */
  private static final double ROUND_OFF = 1e-11;

  /** Drops the digits that hold round-off alone, so that a ratio of 0.5 meets a limit of 0.5. */
  private static final MathContext DIGITS = new MathContext(13);

  private Proven() {}

  /** Returns whether the two ends are as good as one value that can be reported. */
  public static boolean isExact(double low, double high) {
    return low >= Result.SMALLEST && high - low <= AGREEMENT * high;
  }

  /** Starts the result for a task that cannot miss. */
  public static Result.Builder never() {
    return Result.exact(Question.LONG_RUN, 0);
  }

  /** Starts the result for a task that may miss, which therefore never says 0. */
  public static Result.Builder between(double low, double high) {
    if (isExact(low, high)) {
      double value = BigDecimal.valueOf((low + high) / 2).round(DIGITS).doubleValue();
      return Result.exact(Question.LONG_RUN, Math.min(1, value));
    }
    return Result.bound(
        Question.LONG_RUN,
        low < Result.SMALLEST ? 0 : Math.min(low, high) * (1 - ROUND_OFF),
        Math.max(Result.SMALLEST, Math.min(1, high * (1 + ROUND_OFF))));
  }
}
