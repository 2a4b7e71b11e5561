package org.stochrt.api.spec;

import java.util.random.RandomGenerator;
import org.stochrt.api.Extension;
import org.stochrt.api.Options;

/**
 * Makes random task sets for {@code generate} and {@code sweep}.
 *
 * @since 1.2
 */
public interface Generator extends Extension {
  /**
   * Returns a task set, which the arguments alone decide. A sweep sets its policy and its limits.
   *
   * @param utilization the mean utilization of all tasks together
   * @param options the values of {@link #options()}
   * @param random the only source of randomness that it may use
   * @throws org.stochrt.api.InputException if it cannot make such a set
   */
  TaskSetSpec generate(int tasks, double utilization, Options options, RandomGenerator random);
}
