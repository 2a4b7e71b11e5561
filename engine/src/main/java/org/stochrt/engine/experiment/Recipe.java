package org.stochrt.engine.experiment;

import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;

/**
 * How to make random task sets. Times are in µs.
 *
 * @param periods how periods are drawn
 * @param minPeriod the shortest log-uniform or harmonic period
 * @param maxPeriod the longest
 * @param execution the shape of the execution times
 * @param arrivals whether tasks are periodic
 * @param onMiss what becomes of a late job
 * @param cores the number of cores that the tasks share
 */
public record Recipe(
    Periods periods,
    long minPeriod,
    long maxPeriod,
    Execution execution,
    Arrivals arrivals,
    OnMiss onMiss,
    int cores) {
  /** Checks the range of periods. */
  public Recipe {
    if (minPeriod < 100 || maxPeriod < minPeriod) {
      throw new InputException(
          "the periods range from " + minPeriod + "us to " + maxPeriod + "us",
          "give a --min-period of 100us or more, and a --max-period no shorter");
    }
  }

  /** How periods are drawn. */
  public enum Periods {
    /** Evenly on a logarithmic scale. */
    LOG_UNIFORM,
    /** The shortest period times a power of two. */
    HARMONIC,
    /**
     * By the shares of Kramer, Ziegenbein and Hamann, "Real world automotive benchmarks for free".
     */
    AUTOMOTIVE
  }

  /** The shape of an execution time. */
  public enum Execution {
    /** A usual time, and 1.83 times that with probability 0.025. */
    TWO_MODE,
    /** Log-normal with a deviation of 0.3 means, cut at 0.4 and 3 means. */
    CONTINUOUS
  }

  /** When jobs arrive. */
  public enum Arrivals {
    /** Exactly a period apart. */
    PERIODIC,
    /** 0.5, 0.75, 1, 1.25 or 1.5 periods apart, each as likely. */
    RANDOM
  }
}
