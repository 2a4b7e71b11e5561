package org.stochrt.api;

import java.util.OptionalDouble;

/**
 * A share to be kept small, other than a task's misses: a {@link Chain} or a {@link Burst}. Each
 * belongs to a task, and is answered along with it; see {@link TaskSet#objectives}.
 *
 * @since 1.1
 */
public interface Objective {
  /** Returns the highest long-run share allowed, if one is stated. */
  OptionalDouble limit();

  /** Returns what an analyzer must understand to answer it. */
  Feature feature();
}
