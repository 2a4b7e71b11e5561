package org.stochrt.engine;

import org.stochrt.api.Result;

/** A result, with the analyzer that gave it. */
public final class Finding {
  private static final String PREDICTION = "prediction";

  private final String analyzer;
  private final String label;
  private final Result result;
  private final TimeModel model;
  private final boolean prediction;

  private Finding(
      String analyzer, String label, Result result, TimeModel model, boolean prediction) {
    this.model = model;
    this.prediction = prediction;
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
    return new Finding(
        label.split(":", 2)[0],
        label,
        result,
        result.isReplay() ? TimeModel.REPLAY : TimeModel.STATED,
        false);
  }

  /**
   * Returns an estimate of what further runs of measured tasks will do.
   *
   * @since 1.1
   */
  public static Finding prediction(TimeModel model, Result result) {
    return new Finding(PREDICTION, PREDICTION, result, model, true);
  }

  /**
   * Returns this finding as one about a model of the measured times. A replay stays one.
   *
   * @since 1.1
   */
  public Finding about(TimeModel times) {
    return result.isReplay() ? this : new Finding(analyzer, label, result, times, prediction);
  }

  /**
   * Returns what the result takes measured times to be.
   *
   * @since 1.1
   */
  public TimeModel model() {
    return model;
  }

  /**
   * Returns whether this is about further runs, with an interval that allows for the finite number
   * of samples.
   *
   * @since 1.1
   */
  public boolean isPrediction() {
    return prediction;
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
