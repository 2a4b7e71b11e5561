package org.stochrt.engine.effort;

import java.util.List;

/**
 * Every hand-tuned amount of work in the engine. One unit is about a nanosecond. Only {@link
 * #NORMAL} depends on the machine: the rest are shares and counts.
 */
public final class Budgets {
  /** The work of one analysis at normal effort. */
  public static final double NORMAL = 1.5e10;

  /**
   * One round of the automatic choice.
   *
   * @param work an analyzer's share of a core's work
   * @param error the share of the 1% that an estimate may spend, if it can end the rounds
   */
  public record Round(double work, double error) {}

  /** Their errors add up to the whole. */
  public static final List<Round> ROUNDS =
      List.of(new Round(1.0 / 24, 0.1), new Round(1.0 / 6, 0.3), new Round(2.0 / 3, 0.6));

  /** The share for all rounds together. */
  public static final double ALL_ROUNDS = 2;

  /** The share for an analyzer that runs once: in a comparison, or for a proof of fixed cost. */
  public static final double ONE_ANALYZER = 1.0 / 3;

  /** The work that an analyzer gets to prove that a doubt's tasks never overrun. */
  public static final double OVERRUNS = NORMAL / 150;

  /** The share for the replay of dependent traces. */
  public static final double REPLAY = 1.0 / 12;

  /** The share for results about the histogram of a trace that gets a Markov model. */
  public static final double HISTOGRAM = 1.0 / 20;

  /** A prediction's share for its fitted model, and again for its cautious one. */
  public static final double FITTED_MODEL = 1.0 / 6;

  /** Its share for all the models of its bootstrap together. */
  private static final double BOOTSTRAP = 1.0 / 8;

  /** Their number is the same at any effort, since with fewer the worst would be left out. */
  public static final int BOOTSTRAP_MODELS = 30;

  /** Headroom's share for the set as it stands. */
  public static final double HEADROOM_AS_STATED = 1.0 / 10;

  /** Headroom's share for each trial of the factor on all tasks. */
  public static final double HEADROOM_OVERALL = 1.0 / 5;

  /** A search's factors are many, so each first gets this part of a trial's work. */
  public static final double SCAN_STEP = 1.0 / 10;

  /** A sweep's sets are many, so each gets this share of an analysis. */
  public static final double SWEEP_SET = 1.0 / 300;

  private Budgets() {}

  /** Returns the work for each trial of one task's own factor. */
  public static double ownFactorTrial(double work, int tasks) {
    return work / 2 / Math.max(3, tasks);
  }

  /** Returns the number of steps in a scan of factors. */
  public static double scanSteps(double work) {
    return Math.max(10, 100 * Math.sqrt(work / NORMAL));
  }

  /** Returns the work for one trial of an order, so that a usual search costs a few analyses. */
  public static double orderTrial(double work, int tasks) {
    return work / Math.max(4, tasks);
  }

  /** Returns how many trials backtracking may take: at normal effort, every order of six tasks. */
  public static double orderTrials(double work) {
    return work * (2000 / NORMAL);
  }

  /** Returns the work for one model of a bootstrap. With less, chance would set the interval. */
  public static double eachBootstrapModel(double work) {
    return Math.max(4e6, BOOTSTRAP * work / BOOTSTRAP_MODELS);
  }

  /** Returns the most jobs of a replay whose clusters of misses are followed. */
  public static double loggedJobs(double work) {
    return Math.max(1e5, 3e6 * work / NORMAL);
  }
}
