package org.stochrt.engine.effort;

/**
 * Every hand-tuned amount of work in the engine. One unit is about a nanosecond. Only {@link
 * #NORMAL} depends on the machine: the rest are shares and counts.
 */
public final class Budgets {
  /** The work of one analysis at normal effort. */
  public static final double NORMAL = 1.5e10;

  /** The share of a core's work that one analyzer may have in the first round. */
  public static final double FIRST_ROUND = 1.0 / 3;

  /** The most that one analyzer may have of the work that is left in the first round. */
  public static final double OF_THE_REST = 1.0 / 2;

  /** The share that a late analyzer still gets when little is left. */
  public static final double LEAST_ROUND = FIRST_ROUND / 4;

  /** The share for a second try at wide brackets, and of what is left for open verdicts. */
  public static final double SECOND_ROUND = 2 * FIRST_ROUND;

  /** The share in a trial for an estimate of rare misses, or one beside a narrow proven bracket. */
  public static final double GLANCE = SECOND_ROUND / 16;

  /** The part of its estimated work that a try at open verdicts is charged against the next. */
  public static final double SECOND_ROUND_CHARGE = 1.0 / 2;

  /** An analyzer that needs no more than this share runs anyway, as a second opinion. */
  public static final double SECOND_OPINION = 1.0 / 150;

  /** The work that an analyzer gets to prove that a doubt's tasks never overrun. */
  public static final double OVERRUNS = SECOND_OPINION * NORMAL;

  /** The share for the replay of dependent traces. */
  public static final double REPLAY = 1.0 / 12;

  /** The share for results about the histogram of a trace that gets a Markov model. */
  public static final double HISTOGRAM = 1.0 / 20;

  /** A prediction's share for its fitted model, and again for its cautious one. */
  public static final double FITTED_MODEL = 1.0 / 6;

  /** Its share for all the redrawn models together. */
  private static final double REDRAWS = 1.0 / 8;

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

  /** Returns how many models a prediction redraws. */
  public static int redraws(double work) {
    return (int) Math.max(20, Math.min(100, 30 * Math.sqrt(work / NORMAL)));
  }

  /**
   * Returns the work for one redrawn model. With less, chance would set the width of the interval.
   */
  public static double eachRedraw(double work) {
    return Math.max(4e6, REDRAWS * work / redraws(work));
  }

  /** Returns the most jobs of a replay whose clusters of misses are followed. */
  public static double loggedJobs(double work) {
    return Math.max(1e5, 3e6 * work / NORMAL);
  }
}
