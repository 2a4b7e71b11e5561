package org.stochrt.formats.rtapp;

import java.util.List;
import java.util.Optional;
import org.stochrt.formats.imported.Demand;

/**
 * One running copy of a thread, which becomes a task.
 *
 * @param trigger the instance whose jobs wake it as they end
 * @param offset its first release otherwise
 */
record Instance(
    String name,
    ThreadReader thread,
    List<ThreadJobs.Run> cycle,
    Optional<String> trigger,
    long offset) {
  Scheduling scheduling() {
    return thread.scheduling;
  }

  /** Returns whether a job can need more than its reservation gives. */
  boolean isThrottled() {
    return scheduling().isDeadline()
        && cycle.stream()
            .anyMatch(
                job -> job.work() > scheduling().runtime() || job.gap() < scheduling().period());
  }

  Demand demand() {
    double gap = cycle.stream().mapToDouble(ThreadJobs.Run::gap).min().orElseThrow();
    return new Demand(
        scheduling().rank(),
        cycle.stream().mapToDouble(ThreadJobs.Run::work).max().orElseThrow(),
        gap,
        trigger.isPresent() ? gap : 0);
  }
}
