package org.stochrt.engine;

import org.stochrt.api.Result;

/** A result, with the analyzer that gave it. */
public final class Finding {
  private final String analyzer;
  private final String label;
  private final Result result;

  private Finding(String analyzer, String label, Result result) {
    this.analyzer = analyzer;
    this.label = label;
    this.result = result;
  }

  /**
   * Returns a result under its analyzer's label, such as {@code simulation:jobs=1000}.
   *
   * @since 1.1
   */
  public static Finding of(String label, Result result) {
    return new Finding(label.split(":", 2)[0], label, result);
  }

  /** Returns the analyzer's name. */
  public String analyzer() {
    return analyzer;
  }

  /** Returns the name with the options given, as typed after {@code --analyzer}. */
  public String label() {
    return label;
  }

  /** Returns the result. */
  public Result result() {
    return result;
  }

  @Override
  public String toString() {
    return label() + ": " + result;
  }
}
