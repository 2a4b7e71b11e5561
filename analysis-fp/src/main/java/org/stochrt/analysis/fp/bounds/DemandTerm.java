package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Distribution;
import org.stochrt.api.Task;

/**
 * Some jobs of one task, as they count against one job.
 *
 * @param time the time of each that is drawn
 * @param longest a length beyond which those times cannot be told apart
 * @param extra the most that each adds to it
 * @param lead only those count that come within this time after the job's release, less their
 *     jitter
 * @param parallel how many of them can run at once
 */
record DemandTerm(
    Task task,
    Distribution time,
    double longest,
    double extra,
    ArrivalCurve releases,
    double lead,
    double parallel) {
  /** Returns the most that one of them takes. */
  double cost() {
    return time.max() + extra;
  }

  /**
   * Returns how many count in a window of some length that starts less than a distance before the
   * job.
   */
  double jobs(double length, double distance) {
    return Math.min(releases.within(length), most(distance));
  }

  /** A triggered job is due after its own release, so its jitter adds jobs only once one fits. */
  double most(double distance) {
    return distance + lead <= releases.inherited()
        ? 0
        : Math.ceil((distance + lead) / releases.period());
  }

  /** Returns the furthest distance at which no more of them count than at a given one. */
  double sameUpTo(double distance) {
    return Math.max(
        distance, Math.max(releases.inherited(), most(distance) * releases.period()) - lead);
  }
}
