package org.stochrt.engine;

import java.util.Comparator;
import org.stochrt.api.Result;

/** A result, with the analyzer that gave it. */
public final class Finding {
  /** Each question's most trustworthy result first, then the narrowest, and replays last. */
  static final Comparator<Finding> BY_TRUST =
      Comparator.comparing(
          Finding::result,
          Comparator.comparing(Result::isReplay)
              .thenComparing(Result::question)
              .thenComparing(Result::guarantee)
              .thenComparingDouble(result -> result.high() - result.low())
              .thenComparing(result -> result.exceedance().isEmpty()));

  private final Method method;
  private final Result result;

  Finding(Method method, Result result) {
    this.method = method;
    this.result = result;
  }

  /** Returns the analyzer's name. */
  public String analyzer() {
    return method.analyzer().name();
  }

  /** Returns the name with the options given, as typed after {@code --analyzer}. */
  public String label() {
    return method.label();
  }

  /** Returns the result. */
  public Result result() {
    return result;
  }

  Method method() {
    return method;
  }

  @Override
  public String toString() {
    return label() + ": " + result;
  }
}
