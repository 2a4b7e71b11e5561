package org.stochrt.model.rules;

import org.stochrt.api.Ranking;

/**
 * A ranking whose best job leaves the core to the holder of a lock that it waits for. Of several
 * holders, the earliest released goes first.
 */
public interface Inheriting extends Ranking.Dynamic {
  /** Returns whether a job's next tick would take a lock. */
  boolean takesLock(Candidate job);

  /** Returns whether another job holds a lock that this one's next tick would take. */
  boolean waitsFor(Candidate job, Candidate other);
}
