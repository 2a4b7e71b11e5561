package org.stochrt.engine.experiment;

import java.util.Optional;
import java.util.OptionalDouble;
import org.stochrt.api.spec.TaskSetSpec;

/** The task sets of a sweep. Each depends on its index alone, so the work can be split anywhere. */
public interface TaskSets {
  /** Returns their number. */
  long size();

  /** Returns a text that changes with any set, but not with their number. */
  String identity();

  /**
   * Returns the identity that releases before 1.2 gave so many sets at each point, if they had
   * them.
   */
  default Optional<String> formerIdentity(long repeats) {
    return Optional.empty();
  }

  /** Returns whether they are known to have no doubt, measurement or limit of their own. */
  boolean arePlain();

  /** Returns the name of a set's file, or the empty string. */
  String file(long index);

  /** Returns the utilization that a set was drawn for, if it was. */
  OptionalDouble utilization(long index);

  /**
   * Returns a set.
   *
   * @throws org.stochrt.api.InputException if it cannot be read or made
   */
  TaskSetSpec get(long index, long seed);
}
