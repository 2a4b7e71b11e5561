package org.stochrt.api;

/**
 * Something that a task set may use, and that an extension must say it understands. Whatever does
 * not is never shown a task that the feature can affect, so an older plug-in stays right as the
 * model grows. It is no enum, so that nobody can claim features that do not exist yet.
 *
 * @since 1.1
 */
public final class Feature {
  /** Times with a {@link Distribution#modulation()}. */
  public static final Feature MARKOV_TIMES = new Feature("Markov times");

  /** A {@link Ranking.Stateful}. */
  public static final Feature STATEFUL_POLICY =
      new Feature("policies that keep a state or wake for waiting jobs");

  /** {@link Task#sections()}. */
  public static final Feature LOCKS = new Feature("locks");

  /** {@link Task#isSequential()}. */
  public static final Feature SEQUENTIAL = new Feature("sequential tasks");

  /** {@link Task#trigger()}, on any core. */
  public static final Feature TRIGGERS = new Feature("triggered tasks");

  /** {@link Task#reservation()}. */
  public static final Feature RESERVATIONS = new Feature("reservations");

  /**
   * {@link Task#steps()}, {@link Task#signallers()} and several {@link Task#triggers()}.
   *
   * @since 1.2
   */
  public static final Feature STEPS = new Feature("jobs with steps");

  /**
   * {@link Task#maxPending()} and {@link Task#keepLast()}.
   *
   * @since 1.2
   */
  public static final Feature DROPPED_RELEASES = new Feature("releases that are dropped");

  /**
   * Joined processors that differ in their policy or their cores. A writer of files needs it for
   * any processor, clock or limit in time.
   *
   * @since 1.2
   */
  public static final Feature PROCESSORS = new Feature("processors of their own kind");

  /**
   * Several {@link Task#clock() clocks}, between which every phase is equally likely.
   *
   * @since 1.2
   */
  public static final Feature CLOCKS = new Feature("clocks that drift");

  /**
   * {@link Processor#switchCost()}.
   *
   * @since 1.2
   */
  public static final Feature SWITCH_COSTS = new Feature("the cost of a switch");

  /**
   * {@link Processor#frame()}.
   *
   * @since 1.2
   */
  public static final Feature WINDOWS = new Feature("windows");

  /**
   * {@link Processor#host()}.
   *
   * @since 1.2
   */
  public static final Feature THREADS = new Feature("processors inside others");

  /**
   * {@link Ranking.Stateful#runsToCompletion()}.
   *
   * @since 1.2
   */
  public static final Feature RUN_TO_COMPLETION =
      new Feature("policies that run each job to its end");

  /**
   * A {@link Chain} from {@link Chain.Start#AGE}, in place of {@link #CHAINS}.
   *
   * @since 1.2
   */
  public static final Feature DATA_AGE = new Feature("the age of data");

  /** A {@link Chain}. It changes no schedule, so an analyzer without it still answers the tasks. */
  public static final Feature CHAINS = new Feature("chains");

  /** A {@link Burst}. It changes no schedule, so an analyzer without it still answers the tasks. */
  public static final Feature BURSTS = new Feature("bursts of misses");

  /** The parameters that tasks give their policy. Only a writer of files needs it. */
  public static final Feature PARAMETERS = new Feature("parameters for the policy");

  /** What a file says of measurements beyond their values. Only a writer of files needs it. */
  public static final Feature OBSERVATIONS =
      new Feature("observed response times, or a trace's runs, max or dependence");

  private final String words;

  private Feature(String words) {
    this.words = words;
  }

  /** Returns the feature in the words of a message, such as {@code locks}. */
  @Override
  public String toString() {
    return words;
  }
}
