package org.stochrt.api;

import java.util.function.ToDoubleFunction;

/**
 * A family of distributions under its own key in a task-set file: {@code {name: {option: value}}},
 * or {@code {name: [value, …]}} with the values in the order of {@link #options()}.
 */
public interface DistributionType extends Extension {
  /**
   * Returns the member of the family with these parameters.
   *
   * @param parameters the values of {@link #options()}
   * @param ticks converts a time among the parameters to ticks
   * @throws InputException if the parameters describe no distribution
   */
  Distribution create(Options parameters, ToDoubleFunction<Time> ticks);
}
