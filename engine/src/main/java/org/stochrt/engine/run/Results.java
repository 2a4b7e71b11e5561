package org.stochrt.engine.run;

import java.util.Arrays;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Interval;

/** Changes the figures of a result, and keeps all that describes it. */
public final class Results {
  private Results() {}

  /** Returns the miss probability with its ends. */
  public static Interval range(Result result) {
    return new Interval(result.miss(), result.low(), result.high());
  }

  /** Starts a copy with another guarantee and other ends. */
  public static Result.Builder with(Result result, Guarantee guarantee, Interval range) {
    Question question = result.question();
    Result.Builder copy =
        switch (guarantee) {
          case EXACT -> Result.exact(question, range.value());
          case BOUND -> Result.bound(question, range.low(), range.high());
          case ESTIMATE -> Result.estimate(question, range.value(), range.low(), range.high());
          case APPROXIMATION -> Result.approximation(question, range.value());
        };
    result.responseTime().ifPresent(copy::responseTime);
    result.exceedance().ifPresent(copy::exceedance);
    result.assumptions().forEach(copy::assume);
    result.warnings().forEach(copy::warn);
    Arrays.stream(TimeKind.values()).filter(result::isSustainable).forEach(copy::sustainable);
    return (result.isReplay() ? copy.replay() : copy).details(result.details());
  }
}
