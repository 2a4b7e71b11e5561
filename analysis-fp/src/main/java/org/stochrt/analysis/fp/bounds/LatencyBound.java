package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;

/**
 * The longest latency of a chain, Σ (T + R), after Davare et al., "Period optimization for hard
 * real-time distributed automotive systems". At each task, fresh data waits for a release, which
 * takes T, and then for that job's write, which takes R.
 */
final class LatencyBound {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  private final Chain chain;
  private final HolisticAnalysis times;

  private LatencyBound(Chain chain, HolisticAnalysis times) {
    this.chain = chain;
    this.times = times;
  }

  /** Returns the bound, which is infinite if a job on the path may write nothing. */
  static double of(Chain chain, HolisticAnalysis times) {
    var bound = new LatencyBound(chain, times);
    double latency = 0;
    for (int stage = 0; stage < chain.path().size(); stage++) {
      Task task = times.task(chain.path().get(stage));
      latency +=
          chain.communication() == Chain.Communication.LET
              ? bound.logical(stage, task)
              : bound.implicit(stage, task);
    }
    return latency;
  }

  /** A trigger is no shortcut here: it fires as its job finishes, before the write. */
  private double logical(int stage, Task task) {
    return times.isNeverLate(task)
        ? (startsAtRelease(stage) ? 0 : longestGap(task)) + task.maxDeadline()
        : UNBOUNDED;
  }

  private double implicit(int stage, Task task) {
    if (mayBeAborted(task)) {
      return UNBOUNDED;
    }
    double response = times.responseTime(task);
    if (stage < chain.path().size() - 1 && mayOvertake(task, response)) {
      // An older job may write stale data over the fresh, so first wait for all such to end.
      return response + longestGap(task) + response;
    }
    boolean releasedByTheWrite =
        stage > 0 && task.trigger().filter(chain.path().get(stage - 1)::equals).isPresent();
    return (startsAtRelease(stage) || releasedByTheWrite ? 0 : longestGap(task)) + response;
  }

  private boolean startsAtRelease(int stage) {
    return stage == 0 && chain.from() == Chain.Start.RELEASE;
  }

  /** Only a job of length zero can read and write between the read and the write of another. */
  private boolean mayOvertake(Task task, double response) {
    double shortestGap =
        task.period().min() - (task.trigger().isPresent() ? times.jitter(task) : 0);
    return task.execution().min() == 0 && task.execution().max() > 0 && response > shortestGap;
  }

  /** Returns the longest time to the next nominal release. */
  private double longestGap(Task task) {
    if (mayLoseTriggers(task)) {
      return UNBOUNDED;
    }
    return task.period().max() + (task.trigger().isPresent() ? times.jitter(task) : 0);
  }

  private boolean mayLoseTriggers(Task task) {
    return times.trigger(task).filter(t -> mayBeAborted(t) || mayLoseTriggers(t)).isPresent();
  }

  private boolean mayBeAborted(Task task) {
    return (task.onMiss() == OnMiss.ABORT && !times.isNeverLate(task))
        || times.responseTime(task) > DroppedReleases.room(task, times.jitter(task));
  }
}
